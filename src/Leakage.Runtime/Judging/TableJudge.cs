using Leakage.Runtime.History;
using Leakage.Runtime.Requests;
using Leakage.Studies.Advising;
using Leakage.Studies.Cohorts;

namespace Leakage.Runtime.Judging;

/// <summary>
/// Chooses the cells of a table that can be opened together. The planner only proposes what to leave out: whatever is
/// chosen has been judged whole, with the history, as any other request is.
/// </summary>
internal sealed class TableJudge(QuantityHistory history, ReleaseJudge judge, CancellationToken cancellation)
{
    /// <returns>The chosen cells, each with the judgement of the sums that it is linked to.</returns>
    public Dictionary<Request, Judgement> Choose(IEnumerable<Request> cells)
    {
        List<Request> kept = [.. cells];
        while (true)
        {
            var passes = new Dictionary<Request, Judgement>();
            var withheld = TryTogether(kept, passes);
            if (withheld.Count == 0)
            {
                return passes;
            }

            kept.RemoveAll(withheld.Contains);
        }
    }

    private void Place(Request cell, Proposal? proposal, List<PlacedCell> placed)
    {
        if (proposal is null || proposal.Extension.LinkedSumCount == 0)
        {
            return;
        }

        placed.Add(new PlacedCell(cell, placed.Count, proposal.Extension.RepeatedSum ?? proposal.Extension.NewSum));
        proposal.Add(
            new Release(Sequence: 0, cell.Name, People: 0, WasJudged: false, At: default) { Reveals = judge.Reveals }
        );
    }

    /// <summary>
    /// A design has one sum for cells with the same members, but the planner should count each as a cell that it keeps. So
    /// every further such cell gets an execution of its own, with a number that no sum and no other cell has.
    /// </summary>
    private static Component WithTwins(Component component, Trial trial, List<PlacedCell> cells)
    {
        var newCells = cells.Where(cell => cell.Sum >= trial.Published);
        var twins = newCells.GroupBy(cell => cell.Sum).SelectMany(same => same.Skip(1)).ToLookup(twin => twin.Sum);
        int NumberOf(PlacedCell twin) => trial.Design.Sums.Count + twin.Index;

        StudyCohort Widen(StudyCohort cohort)
        {
            var joined = cohort.Executions.SelectMany(sum => twins[sum]).OrderBy(NumberOf).ToList();
            var shape = new CohortShape(
                [.. cohort.Executions, .. joined.Select(NumberOf)],
                [.. cohort.Weights, .. joined.Select(twin => cohort.WeightIn(twin.Sum))],
                cohort.Size
            );
            return Components.CohortOf(shape, cohort.Quantity, cohort.Budgets);
        }

        var numbers = twins.SelectMany(same => same).Select(NumberOf).Order();
        return component with
        {
            Executions = [.. component.Executions, .. numbers],
            Cohorts = component.Cohorts.ConvertAll(Widen),
        };
    }

    /// <returns>The cells to leave out of the next try; none if these pass.</returns>
    private HashSet<Request> TryTogether(List<Request> cells, Dictionary<Request, Judgement> passes)
    {
        var sketch = history.Sketch();
        var byPerson = new List<PlacedCell>();
        var byVersion = new List<PlacedCell>();
        foreach (var cell in cells)
        {
            cancellation.ThrowIfCancellationRequested();
            var proposals = sketch.Propose(cell.Members);
            Place(cell, proposals.ByPerson, byPerson);
            Place(cell, proposals.ByVersion, byVersion);
        }

        var withheld = Judge(
            new Trial(sketch.ByPerson, history.ByPerson.Sums.Count, byPerson, IsByVersion: false),
            passes
        );
        if (withheld.Count > 0 || !sketch.HasTwoDesigns)
        {
            return withheld;
        }

        int published = (history.ByVersion ?? history.ByPerson).Sums.Count;
        return Judge(new Trial(sketch.ByVersion!, published, byVersion, IsByVersion: true), passes);
    }

    private HashSet<Request> Judge(Trial trial, Dictionary<Request, Judgement> passes)
    {
        var planner = new TablePlanner(cancellation);
        var withheld = new HashSet<Request>();
        foreach (var cells in trial.Cells.GroupBy(cell => trial.Design.Sums[cell.Sum].Group))
        {
            var linked = new Extension(trial.Design, cells.Key);
            var judgement = judge.Judge(new Proposal(linked), trial.IsByVersion);
            if (!judgement.IsWithinBudget)
            {
                withheld.UnionWith(Plan(planner, trial, linked, [.. cells]));
                continue;
            }

            foreach (var (cell, _, _) in cells)
            {
                passes[cell] = passes.TryGetValue(cell, out var other)
                    ? ReleaseJudge.Worse(other, judgement)
                    : judgement;
            }
        }

        return withheld;
    }

    /// <summary>At least one cell of a group that fails, so that every try is smaller than the last.</summary>
    private IEnumerable<Request> Plan(TablePlanner planner, Trial trial, Extension linked, List<PlacedCell> cells)
    {
        var component = WithTwins(judge.ComponentOf(linked, trial.IsByVersion), trial, cells);
        double effort = (double)cells.Count / trial.Cells.Count;
        HashSet<int> sums = [.. planner.ExecutionsToWithhold(component, sum => sum < trial.Published, effort)];
        var withheld = cells.FindAll(cell => sums.Contains(cell.Sum));
        return (withheld.Count > 0 ? withheld : cells).Select(cell => cell.Request);
    }

    /// <summary>A cell, its place among those of a trial, and the number of its sum in a design.</summary>
    private sealed record PlacedCell(Request Request, int Index, int Sum);

    /// <summary>A design with cells added to it, after the <c>Published</c> sums that are on record.</summary>
    private sealed record Trial(Design Design, int Published, List<PlacedCell> Cells, bool IsByVersion);
}
