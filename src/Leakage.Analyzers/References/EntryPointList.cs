using Leakage.Analyzers.Declarations;
using Leakage.Analyzers.Tracing;
using Leakage.Studies.Records;

namespace Leakage.Analyzers.References;

/// <summary>Lists the methods through which a referencing project can make this one reveal sums.</summary>
internal sealed class EntryPointList
{
    private readonly Dictionary<ISymbol, HashSet<ExecutionKey>> executionsByMethod = new(Symbols.Comparer);
    private readonly HashSet<ISymbol> open = new(Symbols.Comparer);

    public static EquatableArray<EntryPoint> Of(
        string assembly,
        IEnumerable<LocalExecution> recorded,
        IEnumerable<ISymbol> openMethods,
        IEnumerable<LibraryCall> libraryCalls
    )
    {
        var list = new EntryPointList();
        foreach (var execution in recorded)
        {
            list.Add(
                execution.Paths.SelectMany(path => path.Scopes),
                [new ExecutionKey(assembly, execution.Model.Name)]
            );
        }

        foreach (var call in libraryCalls)
        {
            list.Add(call.Context.Scopes, call.Entry.Entry.Executions);
        }

        foreach (var method in openMethods.SelectMany(WithInherited))
        {
            list.open.Add(method);
            list.Add([method], []);
        }

        return [.. list.executionsByMethod.Select(list.EntryOf).OrderBy(entry => entry.Id, StringComparer.Ordinal)];
    }

    /// <summary>A call through an interface or a base class of this project reaches it too.</summary>
    private static IEnumerable<ISymbol> WithInherited(ISymbol member) =>
        member
            .Inherited()
            .Where(inherited => Symbols.Comparer.Equals(inherited.ContainingAssembly, member.ContainingAssembly))
            .Prepend(member);

    private void Add(IEnumerable<ISymbol> scopes, IReadOnlyList<ExecutionKey> executions)
    {
        var members = scopes.Where(scope =>
            scope is IMethodSymbol { AssociatedSymbol: null } or IPropertySymbol
            && scope.ContainingSymbol is INamedTypeSymbol
        );
        foreach (
            var member in members.Distinct(Symbols.Comparer).SelectMany(WithInherited).Where(Symbols.IsVisibleOutside)
        )
        {
            executionsByMethod.GetOrAdd(member, () => []).UnionWith(executions);
        }
    }

    private EntryPoint EntryOf(KeyValuePair<ISymbol, HashSet<ExecutionKey>> method) =>
        new(
            LibraryEntries.NameOf(method.Key),
            LibraryEntries.IdOf(method.Key),
            [.. method.Value],
            open.Contains(method.Key)
        );
}
