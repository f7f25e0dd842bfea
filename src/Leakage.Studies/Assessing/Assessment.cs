using Leakage.Reporting;
using Leakage.Studies.Charts;
using Leakage.Studies.Findings;
using Leakage.Studies.Model;

namespace Leakage.Studies.Assessing;

/// <summary>An execution that was analysed, and whether it must have exactly that many participants.</summary>
internal sealed record CheckedExecution(
    string Name,
    string Input,
    long Participants,
    bool IsExact,
    int Site,
    string? Assembly,
    OutputModel Output
);

/// <summary>The verdict on a study, small enough to keep.</summary>
internal sealed record Assessment
{
    public Verdict Verdict { get; init; }

    public IReadOnlyList<CheckedExecution> Executions { get; init; } = [];

    public IReadOnlyList<OverlapRow> Overlaps { get; init; } = [];

    public long OmittedOverlaps { get; init; }

    public IReadOnlyList<ResultRow> Results { get; init; } = [];

    public long OmittedResults { get; init; }

    public IReadOnlyList<Finding> Findings { get; init; } = [];

    public IReadOnlyList<ExactCountRow> ExactCounts { get; init; } = [];

    /// <summary>The names of the executions without which the rest passes.</summary>
    public IReadOnlyList<string> Withhold { get; init; } = [];

    /// <summary>Collected only in a real build.</summary>
    public IReadOnlyList<CellGrid> Grids { get; init; } = [];

    public double WorstLossBits { get; init; }

    public double WorstLossPercent { get; init; }

    /// <summary>Drawn only when a report is written.</summary>
    public CurvePlan Curves { get; init; } = new([], []);
}
