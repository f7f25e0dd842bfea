using System.Globalization;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp;

namespace Leakage.Analyzers.Source;

/// <summary>Finds identifiers by name. Only the code around them is ever bound, so files that use no annotation cost a text search.</summary>
internal sealed class SourceIndex(Compilation compilation, CancellationToken cancellation)
{
    private const int SearchesKept = 32;

    /// <summary>A tree that an edit leaves alone is the same object in the next compilation.</summary>
    private static readonly ConditionalWeakTable<SyntaxTree, Dictionary<string, int[]>> Found = new();

    private readonly Dictionary<SyntaxTree, SemanticModel> models = [];

    public Compilation Compilation => compilation;

    /// <summary>One for each tree, so that its lambdas and locals are the same symbols throughout.</summary>
    public SemanticModel Model(SyntaxTree tree) =>
        models.TryGetValue(tree, out var model) ? model : models[tree] = compilation.GetSemanticModel(tree);

    /// <summary>By file path and then position, which is what "source order" means.</summary>
    public IEnumerable<SyntaxToken> Identifiers(IEnumerable<string> names)
    {
        var wanted = new SortedSet<string>(names, StringComparer.Ordinal);
        string key = string.Join(" ", wanted);
        return wanted.Count == 0
            ? []
            : compilation
                .SyntaxTrees.Select(tree => (Tree: tree, Positions: Positions(tree, key, wanted)))
                .Where(file => file.Positions.Length > 0)
                .OrderBy(file => file.Tree.FilePath, StringComparer.Ordinal)
                .SelectMany(file =>
                    file.Positions.Select(position => file.Tree.GetRoot(cancellation).FindToken(position))
                );
    }

    /// <summary>An identifier can also be spelled with escapes, or with invisible characters that the compiler drops.</summary>
    private static bool MayHideNames(string text)
    {
        foreach (char letter in text)
        {
            if (letter > 127 && CharUnicodeInfo.GetUnicodeCategory(letter) == UnicodeCategory.Format)
            {
                return true;
            }
        }

        return text.Contains("\\u") || text.Contains("\\U");
    }

    private int[] Positions(SyntaxTree tree, string key, SortedSet<string> names)
    {
        cancellation.ThrowIfCancellationRequested();
        var searches = Found.GetOrCreateValue(tree);
        lock (searches)
        {
            if (!searches.TryGetValue(key, out int[]? positions))
            {
                string text = tree.GetText(cancellation).ToString();
                positions =
                    names.Any(text.Contains) || MayHideNames(text)
                        ?
                        [
                            .. tree.GetRoot(cancellation)
                                .DescendantTokens()
                                .Where(token =>
                                    token.IsKind(SyntaxKind.IdentifierToken) && names.Contains(token.ValueText)
                                )
                                .Select(token => token.SpanStart),
                        ]
                        : [];
                if (searches.Count == SearchesKept)
                {
                    searches.Clear();
                }

                searches[key] = positions;
            }

            return positions;
        }
    }
}
