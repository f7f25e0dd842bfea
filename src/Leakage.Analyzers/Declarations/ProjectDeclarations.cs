using Leakage.Studies.Records;

namespace Leakage.Analyzers.Declarations;

/// <summary>All that a compilation's attributes say, for the stages that read its executions.</summary>
internal sealed class ProjectDeclarations
{
    public ProjectDeclarations(
        SourceIndex index,
        IEnumerable<AssemblyRecord> records,
        DataFiles files,
        Sites sites,
        CancellationToken cancellation
    )
    {
        Index = index;
        Files = files;
        Sites = sites;
        Cancellation = cancellation;
        Annotations = new Annotations(index, sites, cancellation);
        Methods = new MarkedMethods(Annotations, index, sites, cancellation);
        Additions = new AddingMethods(Annotations, sites);
        LibraryEntries = new LibraryEntries(records);
        Budgets = new BudgetCatalog(Annotations, sites);
        Noises = new NoiseCatalog(Annotations, sites);
        Sets = new SetReader(Annotations, files, sites).Read(records);
        var inputs = new InputCatalog(Annotations, Sets, files, sites);
        Inputs = new InputResolver(inputs, Sets, files);
        Policies = new PolicyCatalog(Annotations, inputs, Budgets, sites, cancellation);
        RefuseSetsChosenByInput();
    }

    public Annotations Annotations { get; }

    public SourceIndex Index { get; }

    public DataFiles Files { get; }

    public Sites Sites { get; }

    public CancellationToken Cancellation { get; }

    public MarkedMethods Methods { get; }

    public AddingMethods Additions { get; }

    public LibraryEntries LibraryEntries { get; }

    public BudgetCatalog Budgets { get; }

    public NoiseCatalog Noises { get; }

    public SetCatalog Sets { get; }

    public InputResolver Inputs { get; }

    public PolicyCatalog Policies { get; }

    /// <summary>Where the budgets of a set's people stand: around its declaration, on its holders, and on its row types.</summary>
    public static IEnumerable<ISymbol> BudgetScopesOf(DeclaredSet set)
    {
        var rowTypes = set
            .Holders.SelectMany(SetCatalog.RowTypesOf)
            .OfType<INamedTypeSymbol>()
            .Where(type => !type.IsFramework());
        return set.Declarers.SelectMany(Symbols.Scopes).Concat(set.Holders).Concat(rowTypes);
    }

    /// <summary>A whole set, or some rows of it, at weight 1.</summary>
    public Slice SliceOf(SetUse use, RowSet? rows = null)
    {
        var set = use.Set;
        if (set.Refusal is not null)
        {
            throw set.Refusal;
        }

        rows ??= set.Roster?.Rows;
        var inputs = set.IsAttacker ? InputPlan.Known : Inputs.Plan(use, rows);
        return new Slice(set.Id, Start: 0, set.Count, rows, Weight: 1, inputs);
    }

    /// <summary>An execution under the budgets and overlap ranges that stand on <paramref name="scopes"/>.</summary>
    public ExecutionModel CreateExecution(
        string name,
        int site,
        IEnumerable<Slice> slices,
        IReadOnlyList<ISymbol> scopes
    ) => new(name, Assembly: null, site, [.. slices], Budgets.Governing(scopes), Budgets.RangesOn(scopes));

    public SetModel ModelOf(DeclaredSet set)
    {
        var budgets = Budgets.BudgetsOn(BudgetScopesOf(set)).Union(set.RecordedBudgets);
        return new SetModel(
            set.Id,
            set.Name,
            set.Count,
            set.IsAttacker,
            set.IsSliced,
            set.Roster,
            [.. budgets],
            [.. set.Sites]
        );
    }

    /// <summary>Which columns are private is known only once the inputs have been read.</summary>
    private void RefuseSetsChosenByInput()
    {
        foreach (var set in Sets.All)
        {
            if (set.Roster is { } roster)
            {
                set.Refusal ??= Files.RefuseChoiceByInput(roster.File, set.ChosenBy);
            }
        }
    }
}
