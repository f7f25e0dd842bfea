using Leakage.Studies.Records;

namespace Leakage.Analyzers.Declarations;

/// <summary>A referenced assembly's method that reveals sums.</summary>
internal sealed record LibraryEntry(string Assembly, EntryPoint Entry);

/// <summary>Finds the methods of referenced assemblies that their records list.</summary>
internal sealed class LibraryEntries
{
    private readonly ILookup<string, LibraryEntry> byName;

    public LibraryEntries(IEnumerable<AssemblyRecord> records)
    {
        var entries = records.SelectMany(record =>
            record.EntryPoints.Select(entry => new LibraryEntry(record.Assembly, entry))
        );
        byName = entries.ToLookup(library => library.Entry.Name);
    }

    /// <summary>What a call of one of them is spelled with.</summary>
    public IEnumerable<string> Names => byName.Select(same => same.Key);

    /// <summary>An accessor goes by its property, and a constructor by its type.</summary>
    public static string NameOf(ISymbol member) =>
        member is IMethodSymbol { MethodKind: MethodKind.Constructor }
            ? member.ContainingType.Name
            : Named(member).Name;

    public static string IdOf(ISymbol member) => Named(member).GetDocumentationCommentId() ?? "";

    public LibraryEntry? Of(ISymbol member)
    {
        if (byName.Count == 0)
        {
            return null;
        }

        var namesakes = byName[NameOf(member)].Where(library => library.Assembly == member.ContainingAssembly?.Name);
        return namesakes.FirstOrDefault(library =>
            library.Entry.Id == IdOf(member) || library.Entry.Id == member.ReportName()
        );
    }

    private static ISymbol Named(ISymbol member) => ((member as IMethodSymbol)?.AssociatedSymbol ?? member).Canonical();
}
