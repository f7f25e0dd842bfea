namespace Leakage.Package.Tests.Support;

/// <summary>
/// Someone else's analyzer, which bundles MathNet 4.15. It tells in a warning which compiler it runs in and what that has
/// loaded, and turns each .cs.in file into generated code.
/// </summary>
internal static class Neighbour
{
    public const string Warning = "warning HOST1";

    private const string Source = """
        using System;
        using System.Collections.Immutable;
        using System.Globalization;
        using System.IO;
        using System.Linq;
        using MathNet.Numerics;
        using Microsoft.CodeAnalysis;
        using Microsoft.CodeAnalysis.Diagnostics;

        [DiagnosticAnalyzer(LanguageNames.CSharp)]
        public sealed class HostProbe : DiagnosticAnalyzer
        {
            private static readonly DiagnosticDescriptor Rule = new DiagnosticDescriptor("HOST1", "Host", "{0}", "Test", DiagnosticSeverity.Warning, true);

            public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => ImmutableArray.Create(Rule);

            public override void Initialize(AnalysisContext context) => context.RegisterCompilationAction(end => end.ReportDiagnostic(Diagnostic.Create(Rule, Location.None,
                $"host={Path.GetFileName(Environment.GetCommandLineArgs()[0])} culture={CultureInfo.CurrentCulture.Name} "
                + $"own={typeof(SpecialFunctions).Assembly.GetName().Version} factorial={SpecialFunctions.Factorial(5)} "
                + string.Join(" ", AppDomain.CurrentDomain.GetAssemblies().Select(assembly => assembly.GetName()).Select(name => name.Name + "/" + name.Version)))));
        }

        [Generator]
        public sealed class Templates : IIncrementalGenerator
        {
            public void Initialize(IncrementalGeneratorInitializationContext context)
            {
                // Generators run in their order, so that decides whose MathNet is needed first.
                context.RegisterSourceOutput(context.CompilationProvider, (output, _) => output.AddSource("Factorial.g.cs", "// " + SpecialFunctions.Factorial(5)));
                context.RegisterSourceOutput(
                    context.AdditionalTextsProvider.Where(file => file.Path.EndsWith(".cs.in")),
                    (output, file) => output.AddSource(Path.GetFileName(file.Path).Replace(".cs.in", ".g.cs"), file.GetText().ToString()));
            }
        }
        """;

    /// <summary>Builds it on first use. Gives a target that hands it to the compiler, before or after all other analyzers.</summary>
    public static async Task<string> TargetAsync(Feed feed, bool comesFirst = false)
    {
        string output = feed.Folder("Neighbour/bin");
        if (!File.Exists(Path.Combine(output, "Neighbour.dll")))
        {
            // The cache holds only the versions of Roslyn's dependencies that this repository resolves, hence NU1603.
            const string Properties =
                "<TargetFramework>netstandard2.0</TargetFramework><CopyLocalLockFileAssemblies>true</CopyLocalLockFileAssemblies><NoWarn>NU1603</NoWarn>";
            string items =
                Consumer.Reference("MathNet.Numerics", "4.15.0")
                + """<PackageReference Include="Microsoft.CodeAnalysis.Common" Version="4.8.0" ExcludeAssets="runtime" />""";
            (
                await new Consumer(feed, "Neighbour", Properties, items)
                    .Write("Neighbour.cs", Source)
                    .BuildAsync("-o", output, "-p:RunAnalyzers=false")
            ).Expect();
        }

        string own = $"{output}/Neighbour.dll;{output}/MathNet.Numerics.dll";
        return $"""
            <Target Name="AddNeighbour" BeforeTargets="CoreCompile">
              <ItemGroup>
                <AdditionalFiles Include="*.cs.in" />
                <Ordered Include="{(comesFirst ? $"{own};@(Analyzer)" : $"@(Analyzer);{own}")}" />
                <Analyzer Remove="@(Analyzer)" />
                <Analyzer Include="@(Ordered)" />
              </ItemGroup>
            </Target>
            """;
    }
}
