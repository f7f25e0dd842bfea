using System.Security;

namespace Leakage.Package.Tests.Support;

/// <summary>The packages, packed once, and a folder outside the checkout whose projects install them into an empty cache.</summary>
public sealed class Feed : IAsyncLifetime
{
    /// <summary>Stands for the address of the manual. The domain is reserved, and nothing connects to it.</summary>
    internal const string Manual = "https://manual.invalid/docs";

    private readonly string root = Directory.CreateTempSubdirectory("leakage-").FullName;

    internal string Packages => Path.Combine(root, "feed");

    internal string Cache => Path.Combine(root, "cache");

    /// <summary>The name of a compiler server of our own, which can be stopped without disturbing other builds.</summary>
    internal string Server => Path.GetFileName(root) + ".pipe";

    public async Task InitializeAsync()
    {
        // Without its own artifacts path, packing would rewrite obj folders that other test projects are using.
        string[] pack = ["pack", "-c", "Release", "-o", Packages, "--artifacts-path", Path.Combine(root, "artifacts")];
        string[] properties = ["-p:LeakageManualAddress=" + Manual, "-p:RunAnalyzers=false"];
        var packed = await Command.RunAsync(
            "dotnet",
            [.. pack, .. properties],
            Checkout.Root,
            [new("SharedCompilationId", Server)]
        );
        Assert.True(packed.ExitCode == 0, packed.Output);

        File.Copy(Path.Combine(Checkout.Root, "global.json"), Path.Combine(root, "global.json"));
        await WriteAsync(".editorconfig", "root = true\n");
        await WriteAsync("Directory.Build.props", "<Project />");
        await WriteAsync("Directory.Build.targets", "<Project />");
        await WriteAsync("Directory.Packages.props", "<Project />");

        // The mapping keeps out any older Leakage package of the same version in the ordinary cache.
        await WriteAsync(
            "nuget.config",
            $"""
            <configuration>
              <packageSources>
                <clear />
                <add key="packed" value="feed" />
                <add key="others" value="{SecurityElement.Escape(Checkout.PackageCache)}" />
              </packageSources>
              <fallbackPackageFolders><clear /></fallbackPackageFolders>
              <packageSourceMapping>
                <clear />
                <packageSource key="packed"><package pattern="Leakage.*" /></packageSource>
                <packageSource key="others"><package pattern="*" /></packageSource>
              </packageSourceMapping>
            </configuration>
            """
        );
    }

    public async Task DisposeAsync()
    {
        await Command.RunAsync(
            "dotnet",
            [Path.Combine(Checkout.Sdk, "Roslyn", "bincore", "VBCSCompiler.dll"), "-pipename:" + Server, "-shutdown"],
            root,
            []
        );
        Directory.Delete(root, recursive: true);
    }

    internal string Package(string id) => Path.Combine(Packages, $"{id}.{Checkout.Version}.nupkg");

    internal string Folder(string name) => Directory.CreateDirectory(Path.Combine(root, "projects", name)).FullName;

    private Task WriteAsync(string name, string text) => File.WriteAllTextAsync(Path.Combine(root, name), text);
}

/// <summary>Makes all tests share one feed.</summary>
[CollectionDefinition(nameof(Feed))]
public sealed class SharedFeed : ICollectionFixture<Feed>;
