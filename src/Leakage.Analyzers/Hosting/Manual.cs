using System.Reflection;

namespace Leakage.Analyzers.Hosting;

/// <summary>Where the rules are explained.</summary>
internal static class Manual
{
    /// <summary>The property of this name in Directory.Build.props.</summary>
    private const string AddressKey = "LeakageManualAddress";

    private static readonly string? Address = typeof(Manual)
        .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
        .FirstOrDefault(metadata => metadata.Key == AddressKey)
        ?.Value;

    /// <summary>Null while the manual has no address.</summary>
    public static string? LinkTo(string rule) =>
        string.IsNullOrEmpty(Address) ? null : $"{Address!.TrimEnd('/')}/rules/{rule}.md";
}
