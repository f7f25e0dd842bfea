using System.Globalization;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp;

namespace Leakage.Analyzers.Source;

/// <summary>
/// Finds identifiers by name. Only the code around them is ever bound, so files that use no annotation cost a text
/// search.
/// </summary>
internal sealed class SourceIndex(Compilation compilation, CancellationToken cancellation)
{
    private const int SearchesKept = 32;

    /// <summary>A tree that an edit leaves alone is the same object in the next compilation.</summary>
    private static readonly ConditionalWeakTable<SyntaxTree, Dictionary<string, int[]>> SearchesByTree = new();

    private readonly Dictionary<SyntaxTree, SemanticModel> models = [];

    public Compilation Compilation => compilation;

    /// <summary>One for each tree, so that its lambdas and locals are the same symbols throughout.</summary>
    public SemanticModel Model(SyntaxTree tree)
    {
        if (!models.TryGetValue(tree, out var model))
        {
            model = compilation.GetSemanticModel(tree);
            models[tree] = model;
        }

        return model;
    }

    /// <summary>By file path and then position, which is what "source order" means.</summary>
    public List<SyntaxToken> Identifiers(IEnumerable<string> names)
    {
        var wanted = new SortedSet<string>(names, StringComparer.Ordinal);
        if (wanted.Count == 0)
        {
            return [];
        }

        string searchKey = string.Join(" ", wanted);
        var tokens = new List<SyntaxToken>();
        foreach (var tree in compilation.SyntaxTrees)
        {
            foreach (int position in RememberedPositions(tree, searchKey, wanted))
            {
                tokens.Add(tree.GetRoot(cancellation).FindToken(position));
            }
        }

        return [.. tokens.OrderBy(token => token.SyntaxTree!.FilePath, StringComparer.Ordinal)];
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

    private int[] RememberedPositions(SyntaxTree tree, string searchKey, SortedSet<string> names)
    {
        cancellation.ThrowIfCancellationRequested();
        var searches = SearchesByTree.GetOrCreateValue(tree);
        lock (searches)
        {
            if (searches.TryGetValue(searchKey, out int[]? known))
            {
                return known;
            }

            if (searches.Count == SearchesKept)
            {
                searches.Clear();
            }

            int[] positions = FindPositions(tree, names);
            searches[searchKey] = positions;
            return positions;
        }
    }

    private int[] FindPositions(SyntaxTree tree, SortedSet<string> names)
    {
        string text = tree.GetText(cancellation).ToString();
        if (!names.Any(text.Contains) && !MayHideNames(text))
        {
            return [];
        }

        var identifiers = tree.GetRoot(cancellation)
            .DescendantTokens()
            .Where(token => token.IsKind(SyntaxKind.IdentifierToken));
        return [.. identifiers.Where(token => names.Contains(token.ValueText)).Select(token => token.SpanStart)];
    }
}
