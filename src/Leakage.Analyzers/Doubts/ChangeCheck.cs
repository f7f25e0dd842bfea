using Leakage.Analyzers.Tracing;

namespace Leakage.Analyzers.Doubts;

/// <summary>A set, or a list of constants that a sum relies on, is changed after it is filled.</summary>
internal sealed class ChangeCheck(Evidence evidence)
{
    private readonly ILookup<ISymbol, Change> changes = evidence
        .Project.Observations.OfType<Change>()
        .ToLookup<Change, ISymbol>(change => change.Member, Symbols.Comparer);

    private IEnumerable<SumObservation> TracedSums =>
        evidence.Traced.DeclaredSums.Where(sum => sum.FirstObstacle is null);

    public void Run()
    {
        var sumsByHolder = TracedSums
            .SelectMany(sum =>
                sum.People.Select(run => run.Holder)
                    .Distinct(Symbols.Comparer)
                    .Select(holder => (Holder: holder, Sum: sum))
            )
            .Where(use => use.Holder is not null && changes.Contains(use.Holder))
            .ToLookup(use => use.Holder, use => use.Sum, Symbols.Comparer);
        foreach (var holder in evidence.Declared.Sets.Holders.Where(evidence.IsReliedOn))
        {
            CheckHolder(holder, [.. sumsByHolder[holder]]);
        }

        CheckAliases();
        foreach (var sum in TracedSums)
        {
            foreach (var relied in sum.Dependencies.OfType<Unchanged>())
            {
                CheckUnchanged(sum, relied.Member);
            }
        }
    }

    private static bool IsInSameLoop(Observation one, Observation other) =>
        one.Context.Repetition?.WithOuter.Any(loop =>
            other.Context.Repetition?.WithOuter.Any(around => ReferenceEquals(loop, around)) == true
        ) == true;

    /// <summary>Whether it is part of filling the set for the first time.</summary>
    private static bool IsSettingUp(Change change, List<SumObservation> sums)
    {
        var owner = change.Context.Start.Body.Owner;
        var onPath = sums.FindAll(sum => sum.Context.Start == change.Context.Start);
        bool runsOnce =
            change.IsOnNewObject
            || EntryPoints.IsMain(owner)
            || owner
                is (not IMethodSymbol)
                    or IMethodSymbol { MethodKind: MethodKind.Constructor or MethodKind.StaticConstructor };
        if (change.Kind == ChangeKind.Replace)
        {
            // What it is replaced with is a fill, and is checked as one.
            return runsOnce || onPath.Count == 0;
        }

        bool isDeferred =
            change.Context.Repetition?.WithOuter.Any(repetition => !repetition.IsLoop) == true && !change.IsOnNewObject;
        return runsOnce
            && !isDeferred
            && !onPath.Exists(sum => sum.Context.Time < change.Context.Time || IsInSameLoop(sum, change));
    }

    /// <summary>Whether the code shows that the sum is not of the declared people, or that two sums differ by this change.</summary>
    private static bool Contradicts(Change change, SumObservation sum, List<SumObservation> sums, bool isRefilled)
    {
        if (change.Kind is ChangeKind.Replace or ChangeKind.Possible)
        {
            return false;
        }

        if (
            change.Kind == ChangeKind.Remove
            || (change.Kind == ChangeKind.Reorder && sum.Dependencies.OfType<ExactCount>().Any())
        )
        {
            return true;
        }

        if (change.Context.Start != sum.Context.Start || change.Kind == ChangeKind.Reorder)
        {
            return false;
        }

        bool isBefore = change.Context.Time < sum.Context.Time;
        if (
            change.Kind is ChangeKind.Overwrite or ChangeKind.Clear
            && isBefore
            && change.Context.Frame.Stack.Contains(sum.Context.Frame)
        )
        {
            return true;
        }

        bool isBetween =
            isBefore
            && sums.Exists(earlier =>
                earlier.Context.Start == sum.Context.Start && earlier.Context.Time < change.Context.Time
            );
        return !isRefilled && (isBetween || (IsInSameLoop(change, sum) && !sum.Context.IsConditional));
    }

    private void CheckHolder(ISymbol holder, List<SumObservation> sums)
    {
        var relevant = changes[holder]
            .Where(change => Matters(change, holder, sums) && !IsSettingUp(change, sums))
            .FirstOfEach(change => (change.Operation, change.Context.Start))
            .ToList();
        bool isRefilled = changes[holder]
            .Any(change =>
                change.Kind is ChangeKind.Clear or ChangeKind.Replace
                && change.Context.Start.Body.Owner is IMethodSymbol
                && !change.IsOnNewObject
            );
        var firstAndLast = sums.FirstOfEach(sum => (sum.Operation, sum.Context.Start))
            .Concat(sums.Skip(sums.Count - 1))
            .ToList();
        var contradicting = new HashSet<Change>();
        foreach (var sum in firstAndLast)
        {
            if (relevant.Find(change => Contradicts(change, sum, sums, isRefilled)) is { } change)
            {
                contradicting.Add(change);
                ReportContradiction(sum, holder, change);
            }
        }

        foreach (var change in relevant.Where(_ => contradicting.Count == 0))
        {
            ReportDoubt(change, evidence.NamesOf(holder));
        }
    }

    /// <summary>The order matters only to a set that is sliced, and a row's property only if a sum can depend on it.</summary>
    private bool Matters(Change change, ISymbol holder, List<SumObservation> sums)
    {
        var sets = evidence.SetsOf(holder);
        if (change.RowProperty is not { } property)
        {
            return change.Kind != ChangeKind.Reorder || sets.Any(set => set.IsSliced);
        }

        bool isSummed = sums.SelectMany(sum => sum.People)
            .Any(run => Symbols.Comparer.Equals((run.Element as Secret)?.Property, property));
        return isSummed
            || sets.Any(set =>
                evidence.Project.PopulationOf(set).IsInput(property) || Rows.ColumnFor(set, property) is not null
            );
    }

    /// <summary>A set also changes with the member that it is kept in, or that it was filled from.</summary>
    private void CheckAliases()
    {
        var kept = evidence
            .Project.Observations.OfType<Keeping>()
            .SelectMany(keeping => keeping.AliasOf.Select(holder => (keeping.Member, Holder: holder)));
        var filledFrom = evidence.Fills.SelectMany(fill =>
            Origins
                .Of(fill.People)
                .Select(origin => origin.Member)
                .OfType<ISymbol>()
                .Select(member => (Member: member, fill.Holder))
        );
        foreach (var (member, holder) in kept.Concat(filledFrom).Where(alias => evidence.IsReliedOn(alias.Holder)))
        {
            foreach (
                var change in changes[member]
                    .Where(change => change.Kind != ChangeKind.Replace && !IsSettingUp(change, []))
            )
            {
                ReportDoubt(change, evidence.NamesOf(holder));
            }
        }
    }

    private void CheckUnchanged(SumObservation sum, ISymbol member)
    {
        foreach (var change in changes[member].Where(change => change.Kind != ChangeKind.Replace))
        {
            if (
                change.Kind == ChangeKind.Remove
                || (change.Kind != ChangeKind.Possible && change.Context.Start == sum.Context.Start)
            )
            {
                ReportContradiction(sum, member, change);
            }
            else
            {
                ReportDoubt(change, $"'{member.Name}', which decides who is in a sum,");
            }
        }
    }

    private void ReportContradiction(SumObservation sum, ISymbol member, Change change)
    {
        string consequence = change.Kind == ChangeKind.Reorder ? ", so the order of the elements is not known" : "";
        var reason = new Reason(
            change.Operation.Syntax,
            $"may be changed by '{evidence.Project.Quote(change.Operation)}'{consequence}",
            Cure.Freeze
        )
        {
            Symbol = member,
        };
        new UntracedMessages(evidence.Declared).Report(sum, reason);
    }

    private void ReportDoubt(Change change, string subject) =>
        evidence.Doubt(
            change.Operation.Syntax,
            $"{subject} can change after it is filled, by '{evidence.Project.Quote(change.Operation)}', and sums from before and after would differ by that change. "
                + $"Fill it once and leave it alone, or {Evidence.LedgerCure}."
        );
}
