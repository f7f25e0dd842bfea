namespace Leakage.Reporting;

/// <summary>The executions of one grouping. Every text in it is users' text.</summary>
/// <param name="Title">What their names have in common.</param>
/// <param name="Dimensions">The columns of the roster by which they are grouped.</param>
/// <param name="Cells">In source order.</param>
public sealed record CellGrid(string Title, IReadOnlyList<string> Dimensions, IReadOnlyList<GridCell> Cells);

/// <summary>One execution of a grouping, with a label for each dimension.</summary>
public sealed record GridCell(IReadOnlyList<string> Labels, long People, CellState State);

/// <summary>From best to worst.</summary>
public enum CellState
{
    /// <summary>Everybody in it is proven to keep their budgets, even if everything is published.</summary>
    Safe,

    /// <summary>Somebody in it is not, but the cell itself need not be withheld.</summary>
    AtRisk,

    Withhold,
}
