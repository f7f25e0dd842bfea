using System.Reflection;

namespace Leakage.Package.Tests.Support;

/// <summary>What the build of this test project knew about its surroundings.</summary>
internal static class Checkout
{
    public static string Root => Path.GetFullPath(Value("Checkout"));

    public static string PackageCache => Value("PackageCache");

    public static string Sdk => Value("Sdk");

    public static string Version => Value("Version");

    private static string Value(string key) =>
        typeof(Checkout)
            .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(metadata => metadata.Key == key)
            .Value;
}
