using Leakage.Reporting;
using Leakage.Studies.Cohorts;
using Leakage.Studies.Judging;

namespace Leakage.Studies.Assessing;

/// <summary>Collects the executions of each grouping, with how each fares, for the report to draw as a table.</summary>
internal static class CellGrids
{
    public static List<CellGrid> Of(Population population, IEnumerable<CohortResult> results, IEnumerable<int> withheld)
    {
        var states = StatesOf(population, results, withheld);
        var cells = Enumerable
            .Range(0, states.Length)
            .Where(execution =>
                population.Participants[execution] is not null && population.CellOf(execution) is not null
            );

        var grids = new List<CellGrid>();
        foreach (var grid in cells.GroupBy(execution => KeyOf(population, execution)))
        {
            var first = population.CellOf(grid.First())!;
            grids.Add(
                new CellGrid(first.Table, [.. first.Labels.Select(label => label.Column)], [.. grid.Select(CellOf)])
            );
        }

        return grids;

        GridCell CellOf(int execution) =>
            new(
                [.. population.CellOf(execution)!.Labels.Select(label => label.Text)],
                population.Participants[execution]!.Value,
                states[execution]
            );
    }

    /// <summary>The labels' texts are left out, so that the cells of one grouping are equal.</summary>
    private static (int Site, TableCell Shape) KeyOf(Population population, int execution)
    {
        var cell = population.CellOf(execution)!;
        var shape = cell with { Labels = [.. cell.Labels.Select(label => label with { Text = "" })] };
        return (population.Study.Executions[execution].Site, shape);
    }

    /// <summary>A cell is safe only if somebody in it was judged, and everybody passed.</summary>
    private static CellState[] StatesOf(
        Population population,
        IEnumerable<CohortResult> results,
        IEnumerable<int> withheld
    )
    {
        var states = new CellState?[population.Study.Executions.Count];
        foreach (var result in results)
        {
            bool passes = result.Verdict == Verdict.Pass;
            foreach (int execution in result.Cohort.Executions)
            {
                states[execution] = passes ? states[execution] ?? CellState.Safe : CellState.AtRisk;
            }
        }

        foreach (int execution in withheld)
        {
            states[execution] = CellState.Withhold;
        }

        return Array.ConvertAll(states, state => state ?? CellState.AtRisk);
    }
}
