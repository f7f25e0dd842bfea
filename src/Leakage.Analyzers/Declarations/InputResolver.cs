namespace Leakage.Analyzers.Declarations;

/// <summary>Chooses the quantity that a sum takes from a set, and the nearest declaration of it for each row.</summary>
internal sealed class InputResolver(InputCatalog inputs, SetCatalog sets, DataFiles files)
{
    private readonly InputCandidates candidates = new(inputs, sets);
    private readonly Dictionary<SetUse, Resolution> resolutions = [];
    private readonly HashSet<int> consideredSites = [];
    private readonly HashSet<int> chosenSites = [];

    public IReadOnlyList<InputDeclaration> DeclarationsOn(ISymbol scope) => inputs.In(scope);

    /// <summary>Whether the attribute at a site could have given some sum its distribution.</summary>
    public bool WasConsidered(int site) => consideredSites.Contains(site);

    public bool WasChosen(int site) => chosenSites.Contains(site);

    /// <summary>For these rows of a roster, or for a counted set.</summary>
    public InputPlan Plan(SetUse use, RowSet? rows)
    {
        if (!resolutions.TryGetValue(use, out var resolution))
        {
            resolution = Resolve(use);
            resolutions[use] = resolution;
        }

        if (rows is not null && resolution.UncoveredRows is { Rows.Length: > 0 } uncovered)
        {
            RequireNone(rows.Intersect(uncovered));
        }

        return resolution.Plan;
    }

    /// <summary>A plan for each quantity that is validly declared for a counted set.</summary>
    public IEnumerable<InputPlan> AllPlans(DeclaredSet set)
    {
        var nearestFirst = candidates
            .ByNearness(new SetUse(set))
            .SelectMany(level => level.OrderByDescending(candidate => candidate.Declaration.Rank));
        foreach (
            var ofOneQuantity in nearestFirst.GroupBy(candidate => candidate.Quantity, StringComparer.OrdinalIgnoreCase)
        )
        {
            var nearest = ofOneQuantity.First();
            if (nearest.Declaration.Input is { } input)
            {
                yield return new InputPlan(nearest.Quantity, [new InputCase(Rows: null, input)], nearest.NamedBy);
            }
        }
    }

    private static RefusalException NotDeclared(string message) => new(RuleIds.NotAnalysed, message);

    private static string FirstLine(RowSet rows) =>
        $"{Words.Count(rows.File.Table.LineOf(rows.Rows[0]))} of {rows.File.Name}";

    private static void RequireNone(RowSet uncovered)
    {
        if (uncovered.Rows.Length > 0)
        {
            throw NotDeclared(
                $"No [PrivateInput] applies to line {FirstLine(uncovered)}. Add one without Where for the remaining rows."
            );
        }
    }

    private static InputModel InputOf(InputDeclaration declaration, DeclaredSet set)
    {
        if (declaration.Input is not null)
        {
            return declaration.Input;
        }

        if (!declaration.IsForeign)
        {
            throw RefusalException.Reported();
        }

        throw NotDeclared(
            $"The distribution of '{set.Name}' is a sample in another project, and samples do not cross a project "
                + "boundary. Keep all sums over these people in that project."
        );
    }

    private InputCandidate ChooseQuantity(SetUse use, List<List<InputCandidate>> levels)
    {
        if (levels.Count == 0 && use.Property is not null)
        {
            throw NotDeclared(
                $"'{use.Property.Name}' of the set '{use.Set.Name}' has no distribution. Add [PrivateInput] to it, or to a scope around the set's declaration."
            );
        }

        if (levels.Count == 0)
        {
            throw NotDeclared(
                $"The set '{use.Set.Name}' has no distribution. Add [PrivateInput] to its member, or to a scope around its declaration."
            );
        }

        List<InputCandidate> all = [.. levels.SelectMany(level => level)];
        if (use.Quantity is { } wanted)
        {
            return FindNamedQuantity(use.Set, wanted, all);
        }

        if (use.Property is not { } property || inputs.In(property).Count > 0)
        {
            return FindOnlyQuantity(use.Set, levels[0]);
        }

        // A property without a declaration takes the one that has its name, or else the nearest, under its own name.
        var chosen = all.Find(candidate => candidate.IsOf(property.Name)) ?? FindOnlyQuantity(use.Set, levels[0]);
        return chosen.Declaration.Name is null
            ? chosen with
            {
                Quantity = property.Name,
                NamedBy = InputCandidates.RowTypeName(property),
            }
            : chosen;
    }

    private static InputCandidate FindNamedQuantity(DeclaredSet set, string wanted, List<InputCandidate> all)
    {
        // An invalid declaration has lost its name, and may well be the one that is meant.
        if (all.Exists(candidate => candidate.Declaration is { Input: null, Name: null, IsForeign: false }))
        {
            throw RefusalException.Reported();
        }

        return all.Find(candidate => candidate.IsOf(wanted))
            ?? throw RefusalException.Invalid(
                $"The set '{set.Name}' has no input called '{wanted}'.{Words.Suggestion(wanted, QuantityNames(all))}"
            );
    }

    private static InputCandidate FindOnlyQuantity(DeclaredSet set, List<InputCandidate> nearest)
    {
        var names = QuantityNames(nearest);
        if (names.Count == 1)
        {
            return nearest[0];
        }

        return nearest.Find(candidate => candidate.IsOf(InputCandidate.DefaultQuantity))
            ?? throw NotDeclared(
                $"The set '{set.Name}' has the inputs {Words.Names(names)}, and the sum does not say which. "
                    + "Select one, or name it in [Execution] with Input = \"...\"."
            );
    }

    private static List<string> QuantityNames(List<InputCandidate> candidates) =>
        [.. candidates.Select(candidate => candidate.Quantity).Distinct(StringComparer.OrdinalIgnoreCase)];

    /// <summary>The declarations of a quantity in order of precedence. Those in one list have the same scope and rank.</summary>
    private static IEnumerable<List<InputDeclaration>> ByPrecedence(
        SetUse use,
        List<List<InputCandidate>> levels,
        string quantity
    )
    {
        // A row property whose own declarations leave rows over falls back on those that name no quantity.
        bool Applies(InputCandidate candidate) =>
            candidate.IsOf(quantity) || (use.Property is not null && candidate.Declaration.Name is null);

        foreach (var level in levels)
        {
            var declarations = level.Where(Applies).Select(candidate => candidate.Declaration);
            foreach (
                var sameRank in declarations
                    .GroupBy(declaration => declaration.Rank)
                    .OrderByDescending(rank => rank.Key)
            )
            {
                yield return [.. sameRank];
            }
        }
    }

    /// <summary>Two members that hold one set can each declare its distribution.</summary>
    private static void RequireAgreement(SetUse use, string quantity, List<InputDeclaration> peers)
    {
        var distributions = peers.Select(peer => (peer.Input?.Parts, peer.Input?.Resolution)).Distinct();
        if (use.Property is null && distributions.Skip(1).Any())
        {
            throw RefusalException.Invalid(
                $"The members that hold '{use.Set.Name}' declare different distributions for '{quantity}'. "
                    + "Make them agree, or give each a Name."
            );
        }
    }

    private Resolution Resolve(SetUse use)
    {
        var levels = candidates.ByNearness(use);
        var chosen = ChooseQuantity(use, levels);
        consideredSites.UnionWith(
            levels.SelectMany(level => level).SelectMany(candidate => candidate.Declaration.Input?.Sites ?? [])
        );
        var cases = new List<InputCase>();
        var uncovered = use.Set.Roster?.Rows;
        foreach (var peers in ByPrecedence(use, levels, chosen.Quantity))
        {
            chosenSites.UnionWith(peers.SelectMany(peer => peer.Input?.Sites ?? []));
            if (peers[0].Where is null)
            {
                RequireAgreement(use, chosen.Quantity, peers);
                cases.Add(new InputCase(Rows: null, InputOf(peers[0], use.Set)));
                uncovered = null;
                break;
            }

            uncovered = AddCases(cases, peers, uncovered!, use.Set);
        }

        return new Resolution(new InputPlan(chosen.Quantity, [.. cases], chosen.NamedBy), uncovered);
    }

    /// <summary>Adds a case for each declaration with a Where, and returns the rows that none of them takes.</summary>
    private RowSet AddCases(List<InputCase> cases, List<InputDeclaration> peers, RowSet open, DeclaredSet set)
    {
        var uncovered = open;
        foreach (var declaration in peers)
        {
            var rows = files.Filter(open, declaration.Where!);
            var takenTwice = rows.Except(uncovered);
            if (takenTwice.Rows.Length > 0)
            {
                throw RefusalException.Invalid(
                    $"Line {FirstLine(takenTwice)} meets the Where of two [PrivateInput] in one scope. "
                        + "Make the conditions exclude each other."
                );
            }

            cases.Add(new InputCase(rows, InputOf(declaration, set)));
            uncovered = uncovered.Except(rows);
        }

        return uncovered;
    }

    private sealed record Resolution(InputPlan Plan, RowSet? UncoveredRows);
}
