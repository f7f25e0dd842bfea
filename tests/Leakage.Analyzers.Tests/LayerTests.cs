using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Leakage.Analyzers.Tests;

/// <summary>Holds the direction of dependencies that docs/architecture.md describes.</summary>
public partial class LayerTests
{
    private static readonly string[] ProjectsInOrder =
    [
        "Leakage.Annotations",
        "Leakage.Engine",
        "Leakage.Tables",
        "Leakage.Reporting",
        "Leakage.Studies",
        "Leakage.Runtime",
        "Leakage.Runtime.Postgres",
        "Leakage.Analyzers",
        "Leakage.CodeFixes",
        "Leakage.Build",
    ];

    private static readonly string SourceFolder = typeof(LayerTests)
        .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
        .Single(metadata => metadata.Key == "SourceFolder")
        .Value;

    [Theory]
    [InlineData("Leakage.Engine", "Numerics Laws Sums Designs Bounds Solvers Outputs Withholding")]
    [InlineData(
        "Leakage.Studies",
        "Common Findings Rosters Model Records Cohorts Judging Advising Rules Charts Assessing"
    )]
    [InlineData("Leakage.Runtime", "Requests History Judging Storage Reports Operation")]
    [InlineData("Leakage.Analyzers", "Source Declarations Tracing Doubts References Hosting")]
    public void A_folder_uses_only_those_before_it(string project, string foldersInOrder)
    {
        List<string> layers = [.. foldersInOrder.Split(' ').Select(folder => $"{project}.{folder}")];
        var uses = TypeUses(project).Where(use => use.From != project && use.To != project).ToList();

        Assert.NotEmpty(uses);
        Assert.All(uses, use => Assert.Contains(use.From, layers));
        Assert.DoesNotContain(uses, use => layers.IndexOf(use.To) > layers.IndexOf(use.From));
    }

    [Fact]
    public void A_project_references_only_those_before_it()
    {
        foreach (string project in Projects())
        {
            var earlier = ProjectsInOrder.TakeWhile(other => other != project);
            var references = ProjectPath().Matches(ProjectFile(project)).Select(match => match.Groups["name"].Value);

            Assert.Contains(project, ProjectsInOrder);
            Assert.Empty(references.Except(earlier));
        }
    }

    [Fact]
    public void Only_the_analyzer_and_its_fixes_know_Roslyn()
    {
        var knowing = Projects()
            .Where(project => ProjectFile(project).Contains("Microsoft.CodeAnalysis", StringComparison.Ordinal));

        Assert.Equal(["Leakage.Analyzers", "Leakage.CodeFixes"], knowing.Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Other_projects_stay_out_of_the_engines_inner_namespaces()
    {
        var files = Projects().Where(project => project != "Leakage.Engine").SelectMany(SourceFiles);

        Assert.DoesNotContain(files, file => InnerEngineNamespace().IsMatch(File.ReadAllText(file)));
    }

    private static IEnumerable<string> Projects() =>
        Directory
            .GetFiles(SourceFolder, "*.csproj", SearchOption.AllDirectories)
            .Select(Path.GetFileNameWithoutExtension);

    private static string ProjectFile(string project) =>
        File.ReadAllText(Path.Combine(SourceFolder, project, project + ".csproj"));

    private static IEnumerable<string> SourceFiles(string project)
    {
        string folder = Path.Combine(SourceFolder, project);
        return Directory
            .GetFiles(folder, "*.cs", SearchOption.AllDirectories)
            .Where(file =>
                Path.GetRelativePath(folder, file).Split(Path.DirectorySeparatorChar)[0] is not ("bin" or "obj")
            );
    }

    /// <summary>Every place where a project names one of its own types. Names are bound, so that global usings hide nothing.</summary>
    private static IEnumerable<(string File, string From, string To)> TypeUses(string project)
    {
        var trees = SourceFiles(project)
            .Select(file => CSharpSyntaxTree.ParseText(File.ReadAllText(file), path: file))
            .ToList();
        var globalUsings = GlobalUsing()
            .Matches(ProjectFile(project))
            .Select(match => $"global using {match.Groups["name"].Value};");
        var compilation = CSharpCompilation.Create(
            project,
            [.. trees, CSharpSyntaxTree.ParseText(string.Concat(globalUsings))]
        );
        HashSet<string> typeNames =
        [
            .. compilation.GetSymbolsWithName(_ => true, SymbolFilter.Type).Select(type => type.Name),
        ];

        foreach (var tree in trees)
        {
            var model = compilation.GetSemanticModel(tree);
            var nodes = tree.GetRoot().DescendantNodes().ToList();
            string own = nodes.OfType<BaseNamespaceDeclarationSyntax>().FirstOrDefault()?.Name.ToString() ?? project;
            foreach (
                var name in nodes.OfType<SimpleNameSyntax>().Where(name => typeNames.Contains(name.Identifier.Text))
            )
            {
                if (name.Parent is MemberAccessExpressionSyntax access && access.Name == name)
                {
                    continue;
                }

                var meanings = model.LookupNamespacesAndTypes(name.SpanStart, name: name.Identifier.Text);
                foreach (var type in meanings.OfType<INamedTypeSymbol>())
                {
                    yield return (tree.FilePath, own, type.ContainingNamespace.ToDisplayString());
                }
            }
        }
    }

    [GeneratedRegex(@"/(?<name>[\w.]+)\.csproj", RegexOptions.NonBacktracking)]
    private static partial Regex ProjectPath();

    [GeneratedRegex(@"<Using Include=""(?<name>Leakage[\w.]+)""", RegexOptions.NonBacktracking)]
    private static partial Regex GlobalUsing();

    [GeneratedRegex(
        @"\bEngine\.(?:Numerics|Laws|Sums|Designs|Bounds|Solvers|Withholding)\b",
        RegexOptions.NonBacktracking
    )]
    private static partial Regex InnerEngineNamespace();
}
