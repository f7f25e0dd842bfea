namespace Leakage.Analyzers.Declarations;

/// <summary>How a sum reaches a set: through which member, selecting which row property, naming which quantity, and from where.</summary>
internal sealed record SetUse(DeclaredSet Set, ISymbol? Holder, ISymbol? Property, string? Quantity, ISymbol? Scope);

/// <summary>Finds the nearest declaration of a set's distribution.</summary>
internal sealed class InputResolver(InputCatalog inputs, SetCatalog sets, DataFiles files)
{
    private const string DefaultQuantity = "input";

    private readonly Dictionary<SetUse, (InputPlan Plan, RowSet? Uncovered)> resolved = [];

    /// <summary>For these rows of a roster, or for a counted set.</summary>
    public InputPlan Plan(SetUse use, RowSet? rows)
    {
        if (!resolved.TryGetValue(use, out var found))
        {
            resolved[use] = found = Resolve(use);
        }

        return
            rows is not null
            && found.Uncovered is { Rows.Length: > 0 } rest
            && rows.Intersect(rest) is { Rows: [int row, ..] }
            ? throw NotDeclared(
                $"No [PrivateInput] applies to line {Words.Count(rows.File.Table.LineOf(row))} of {rows.File.Name}. Add one without Where for the remaining rows."
            )
            : found.Plan;
    }

    /// <summary>A plan for each quantity that is validly declared for a counted set.</summary>
    public IEnumerable<InputPlan> AllPlans(DeclaredSet set) =>
        Levels(new SetUse(set, null, null, null, null))
            .SelectMany(level => level.OrderByDescending(candidate => candidate.Declaration.Rank))
            .GroupBy(candidate => candidate.Quantity, StringComparer.OrdinalIgnoreCase)
            .SelectMany(same =>
                same.First().Declaration.Input is { } input
                    ? new[] { new InputPlan(same.Key, [new InputCase(null, input)], same.First().NamedBy) }
                    : []
            );

    private static RefusalException NotDeclared(string message) => new(RuleIds.NotAnalysed, message);

    private static bool Same(string a, string b) => string.Equals(a, b, StringComparison.OrdinalIgnoreCase);

    private static InputModel Usable(InputDeclaration declaration, DeclaredSet set) =>
        declaration.Input
        ?? throw (
            declaration.Site >= 0
                ? RefusalException.Reported()
                : NotDeclared(
                    $"The distribution of '{set.Name}' is a sample in another project, and samples do not cross a project boundary. Keep all sums over these people in that project."
                )
        );

    private static string Choose(SetUse use, List<List<Candidate>> levels)
    {
        if (
            levels
                .SelectMany(level => level)
                .Any(candidate => candidate.Declaration is { Input: null, Name: null, Site: >= 0 })
            && use.Quantity is not null
        )
        {
            throw RefusalException.Reported();
        }

        List<string> nearest =
        [
            .. (use.Quantity is null ? levels.Take(1) : levels)
                .SelectMany(level => level)
                .Select(candidate => candidate.Quantity)
                .Distinct(StringComparer.OrdinalIgnoreCase),
        ];
        return nearest.Count == 0
                ? throw NotDeclared(
                    $"The set '{use.Set.Name}' has no distribution. Add [PrivateInput] to its member, or to a scope around its declaration."
                )
            : use.Quantity is { } wanted
                ? nearest.Find(name => Same(name, wanted))
                    ?? throw RefusalException.Invalid(
                        $"The set '{use.Set.Name}' has no input called '{wanted}'.{Words.Suggestion(wanted, nearest)}"
                    )
            : nearest is [var only] ? only
            : nearest.Find(name => Same(name, DefaultQuantity))
                ?? throw NotDeclared(
                    $"The set '{use.Set.Name}' has the inputs {Words.Names(nearest)}, and the sum does not say which. Select one, or name it in [Execution] with Input = \"...\"."
                );
    }

    private (InputPlan, RowSet?) Resolve(SetUse use)
    {
        var levels = Levels(use);
        string quantity = Choose(use, levels);
        string namedBy = levels
            .SelectMany(level => level)
            .First(candidate => Same(candidate.Quantity, quantity))
            .NamedBy;
        var cases = new List<InputCase>();
        var rest = use.Set.Roster?.Rows;

        // A row property whose own declarations leave rows over falls back on those that name no quantity.
        var ranks = levels.SelectMany(level =>
            level
                .Where(candidate =>
                    Same(candidate.Quantity, quantity)
                    || (use.Property is not null && candidate.Declaration.Name is null)
                )
                .Select(candidate => candidate.Declaration)
                .GroupBy(declaration => declaration.Rank)
                .OrderByDescending(rank => rank.Key)
        );
        foreach (var rank in ranks)
        {
            if (rank.First().Where is null)
            {
                // Two members that hold one set can each declare its distribution.
                return
                    rank.Select(declaration => (declaration.Input?.Parts, declaration.Input?.Resolution))
                        .Distinct()
                        .Skip(1)
                        .Any() && use.Property is null
                    ? throw RefusalException.Invalid(
                        $"The members that hold '{use.Set.Name}' declare different distributions for '{quantity}'. Make them agree, or give each a Name."
                    )
                    : (
                        new InputPlan(
                            quantity,
                            [.. cases, new InputCase(null, Usable(rank.First(), use.Set))],
                            namedBy
                        ),
                        null
                    );
            }

            var open = rest!;
            foreach (var declaration in rank)
            {
                var rows = files.Filter(open, declaration.Where!);
                if (rows.Except(rest!).Rows is [int twice, ..])
                {
                    throw RefusalException.Invalid(
                        $"Line {Words.Count(rows.File.Table.LineOf(twice))} of {rows.File.Name} meets the Where of two [PrivateInput] in one scope. Make the conditions exclude each other."
                    );
                }

                cases.Add(new InputCase(rows, Usable(declaration, use.Set)));
                rest = rest!.Except(rows);
            }
        }

        return (new InputPlan(quantity, [.. cases], namedBy), rest);
    }

    /// <summary>The declarations that could apply, scope by scope, nearest first.</summary>
    private List<List<Candidate>> Levels(SetUse use)
    {
        var set = use.Set;
        List<ISymbol> holders = use.Holder is null ? set.Holders : [use.Holder];
        List<ISymbol> around = [.. set.Declarers.SelectMany(declarer => declarer.Scopes())];
        List<IEnumerable<Candidate>> levels =
        [
            At(use.Property, isRowProperty: true),
            holders.SelectMany(holder => At(holder)),
            set.RecordedInputs.Select(plan => new Candidate(
                plan.Quantity,
                new InputDeclaration(plan.Quantity, null, null, plan.Cases[0].Input, -1),
                plan.NamedBy
            )),
            // Another member that holds the set may hold another quantity of it.
            .. around
                .Where(scope => scope is not IAssemblySymbol)
                .Select(scope =>
                    At(scope).Where(candidate => candidate.Declaration.Name is null || scope.ValueType() is null)
                ),
            .. inputs
                .Scopes.Where(scope => scope is not IAssemblySymbol && scope.ValueType() is null)
                .Select(scope => At(scope).Where(candidate => candidate.Declaration.For is not null)),
            .. around.OfType<IAssemblySymbol>().Select(scope => At(scope)),
            .. holders.Append(use.Scope).SelectMany(symbol => symbol.Scopes()).Select(scope => At(scope)),
            use.Property is null ? sets.RowInputs(set).SelectMany(property => At(property, isRowProperty: true)) : [],
        ];
        return [.. levels.Select(level => level.ToList()).Where(level => level.Count > 0)];

        IEnumerable<Candidate> At(ISymbol? scope, bool isRowProperty = false) =>
            scope is null
                ? []
                : inputs
                    .In(scope)
                    .Where(declaration =>
                        (declaration.For is null || (set.IsNamed && declaration.For == set.Name))
                        && (declaration.Where is null || set.Roster is not null)
                    )
                    .Select(declaration => new Candidate(
                        declaration.Name ?? (isRowProperty ? scope.Name : DefaultQuantity),
                        declaration,
                        declaration.Name is not null ? ""
                            : isRowProperty ? RowType(scope)
                            : "."
                    ));
    }

    /// <summary>The root of a row's class, so that inherited properties count as its own.</summary>
    private static string RowType(ISymbol property)
    {
        var type = property.ContainingType;
        while (type.BaseType is { } parent && !parent.IsFramework())
        {
            type = parent;
        }

        return type.Name;
    }

    private sealed record Candidate(string Quantity, InputDeclaration Declaration, string NamedBy);
}
