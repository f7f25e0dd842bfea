using System.Text.Json;

namespace Leakage.Package.Tests.Support;

/// <summary>A user's project, named after its folder.</summary>
internal sealed class Consumer
{
    public static readonly string Analyzers = Reference("Leakage.Analyzers", Checkout.Version);

    private readonly string folder;
    private bool isRestored;

    public Consumer(
        Feed feed,
        string folder,
        string properties = "",
        string? items = null,
        string targets = "",
        string sdk = "Microsoft.NET.Sdk"
    )
    {
        this.folder = feed.Folder(folder);
        Name = Path.GetFileName(folder);
        Variables = new() { ["NUGET_PACKAGES"] = feed.Cache, ["SharedCompilationId"] = feed.Server };
        Write(
            Name + ".csproj",
            $"""
            <Project Sdk="{sdk}">
              <PropertyGroup>
                <TargetFramework>net10.0</TargetFramework>
                <RootNamespace>Survey</RootNamespace>
                {properties}
              </PropertyGroup>
              <ItemGroup>
                <AdditionalFiles Include="*.csv" />
                {items ?? Analyzers}
              </ItemGroup>
              {targets}
            </Project>
            """
        );
    }

    public string Name { get; }

    /// <summary>The environment of every later command.</summary>
    public Dictionary<string, string> Variables { get; }

    public string Output => At("bin/Debug/net10.0");

    public string Reports => Path.Combine(Output, "leakage");

    public JsonElement Report => ReportFiles.Read(Reports);

    /// <summary>Stays the same over a build that compiles nothing.</summary>
    public DateTime CompiledAt => File.GetLastWriteTimeUtc(At($"obj/Debug/net10.0/{Name}.dll"));

    public static string Reference(string id, string version) =>
        $"""<PackageReference Include="{id}" Version="{version}" />""";

    public string At(string path) => Path.GetFullPath(path, folder);

    public Consumer Write(string path, string text)
    {
        File.WriteAllText(At(path), text);
        return this;
    }

    public Task<Outcome> BuildAsync(params string[] arguments)
    {
        string[] restore = isRestored ? ["--no-restore"] : [];
        isRestored = true;
        return DotnetAsync(["build", .. restore, .. arguments]);
    }

    public async Task<string> RunAsync() =>
        (await DotnetAsync(Path.Combine(Output, Name + ".dll"))).Expect().Output.Trim();

    public Task<Outcome> DotnetAsync(params string[] arguments) =>
        Command.RunAsync("dotnet", arguments, folder, Variables);
}
