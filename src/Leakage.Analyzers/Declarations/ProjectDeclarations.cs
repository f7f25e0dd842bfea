using Leakage.Studies.Records;

namespace Leakage.Analyzers.Declarations;

/// <summary>All that a compilation's attributes say, for the stages that read its executions.</summary>
internal sealed class ProjectDeclarations
{
    public ProjectDeclarations(
        Annotations annotations,
        IEnumerable<AssemblyRecord> records,
        SourceIndex index,
        DataFiles files,
        Sites sites,
        CancellationToken cancellation
    )
    {
        (Annotations, Index, Files, Sites, Cancellation) = (annotations, index, files, sites, cancellation);
        Methods = new MarkedMethods(annotations, index, sites, cancellation);
        Policies = new Policies(annotations, sites);
        Sets = new SetCatalog(annotations, records, files, sites);
        Inputs = new InputResolver(new InputCatalog(annotations, Sets, files, sites), Sets, files);

        // Which columns are private is known only now that the inputs have been read.
        foreach (var set in Sets.Sets.Where(set => set.Roster is not null))
        {
            set.Refusal ??= files.ChoosingByInput(set.Roster!.File, set.ChosenBy);
        }
    }

    public Annotations Annotations { get; }

    public SourceIndex Index { get; }

    public DataFiles Files { get; }

    public Sites Sites { get; }

    public CancellationToken Cancellation { get; }

    public MarkedMethods Methods { get; }

    public Policies Policies { get; }

    public SetCatalog Sets { get; }

    public InputResolver Inputs { get; }

    /// <summary>Whether a row property holds this quantity.</summary>
    public bool IsQuantity(ISymbol property, string quantity) =>
        Annotations
            .On(property, AnnotationKind.PrivateInput)
            .Any(input =>
                string.Equals(input.Text("Name") ?? property.Name, quantity, StringComparison.OrdinalIgnoreCase)
            );

    /// <summary>A whole set, or some rows of it, at weight 1.</summary>
    public Slice Whole(SetUse use, RowSet? rows = null)
    {
        var set = use.Set.Refusal is { } refusal ? throw refusal : use.Set;
        rows ??= set.Roster?.Rows;
        return new Slice(set.Id, 0, set.Count, rows, 1, set.IsAttacker ? InputPlan.Known : Inputs.Plan(use, rows));
    }

    /// <summary>An execution under the policies around <paramref name="scope"/>, and those on the further symbols.</summary>
    public ExecutionModel Execution(
        string name,
        int site,
        IEnumerable<Slice> slices,
        ISymbol? scope,
        IEnumerable<ISymbol> further
    ) =>
        new(
            name,
            null,
            site,
            [.. slices],
            Policies.Budgets(scope.Scopes().Concat(further)),
            Policies.Ranges(scope.Scopes().Concat(further))
        );
}
