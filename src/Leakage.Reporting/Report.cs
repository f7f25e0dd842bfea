namespace Leakage.Reporting;

/// <summary>Everything that the report files say. Names in it are users' text.</summary>
/// <param name="Assembly">The assembly's name.</param>
/// <param name="Verdict">The worst verdict of all results, omitted ones too; never a pass while something is not analysed.</param>
/// <param name="Executions">In source order.</param>
/// <param name="Overlaps">Pairs of executions that share people, the greatest fractions first.</param>
/// <param name="OmittedOverlaps">Pairs beyond those listed.</param>
/// <param name="Results">A row for each cohort and budget, worst first.</param>
/// <param name="OmittedResults">Rows beyond those listed.</param>
/// <param name="Findings">The rules that fire, whether or not the build suppresses them.</param>
/// <param name="NotAnalysed">Untraced calls, invalid declarations and unreadable files.</param>
/// <param name="ExactCounts">Sets whose size must be exact, because they are sliced by position or come from a roster.</param>
/// <param name="Curves">What the charts need; empty where only the summary is wanted.</param>
public sealed record Report(
    string Assembly,
    Verdict Verdict,
    IReadOnlyList<ExecutionRow> Executions,
    IReadOnlyList<OverlapRow> Overlaps,
    long OmittedOverlaps,
    IReadOnlyList<ResultRow> Results,
    long OmittedResults,
    IReadOnlyList<FindingRow> Findings,
    IReadOnlyList<FindingRow> NotAnalysed,
    IReadOnlyList<ExactCountRow> ExactCounts,
    Curves Curves
)
{
    /// <summary>What the verdict rests on, set by set, in words. Those in doubt come first.</summary>
    public IReadOnlyList<string> Assumptions { get; init; } = [];

    /// <summary>The names of the executions without which the rest passes.</summary>
    public IReadOnlyList<string> Withhold { get; init; } = [];

    /// <summary>The groupings of rosters, which report.html draws as tables.</summary>
    public IReadOnlyList<CellGrid> Grids { get; init; } = [];

    /// <summary>How many of the assumptions are in doubt.</summary>
    public int Doubts { get; init; }
}

/// <summary>From best to worst. A row without a budget is unproven, unless it is disclosed.</summary>
public enum Verdict
{
    Pass,
    Unproven,
    Fail,
}

/// <summary>One revealed sum. The location is like <c>Study.cs:17</c>, or a referenced assembly's name.</summary>
public sealed record ExecutionRow(string Name, string Input, long Participants, string Location)
{
    public const string Sum = "sum";

    public Basis Basis { get; init; }

    /// <summary>"sum", "variance" or "histogram".</summary>
    public string Reveals { get; init; } = Sum;

    public NoiseRow? Noise { get; init; }

    /// <summary>Whether only the running program will know who is in it. It then has 0 participants.</summary>
    public bool IsDecidedAtRunTime => Basis == Basis.Ledger && Participants == 0;
}

/// <summary>The noise on a result, with the names and the unit of its attribute.</summary>
public sealed record NoiseRow(string Kind, double StdDev, long Draws);

/// <summary>What a pass of an execution means.</summary>
public enum Basis
{
    /// <summary>If the people are as declared, nobody is over budget.</summary>
    Declared,

    /// <summary>Whoever turns up, a ledger holds them to their budget.</summary>
    Ledger,
}

public sealed record OverlapRow(string First, string Second, long Shared, double Fraction);

/// <summary>A rule's id and its whole message. The location may be empty.</summary>
public sealed record FindingRow(string Rule, string Message, string Location);

public sealed record ExactCountRow(string Set, long Count);

/// <summary>One cohort against one budget. A loss or bound with no finite value is positive infinity.</summary>
public sealed record ResultRow
{
    /// <summary>The cohort in a few words, such as <c>'Study.Leavers'</c> or <c>'staff' (staff.csv line 332)</c>.</summary>
    public required string Who { get; init; }

    public required IReadOnlyList<string> Sets { get; init; }

    public required long Size { get; init; }

    public required string Input { get; init; }

    /// <summary>The distribution in words, such as <c>LogNormal(Mu = 1.67, SigmaSquared = 0.146)</c>.</summary>
    public required string Distribution { get; init; }

    /// <summary>The executions that the cohort joins.</summary>
    public required IReadOnlyList<string> Executions { get; init; }

    /// <summary><c>shannon</c> or <c>min-entropy</c>.</summary>
    public required string Metric { get; init; }

    public required int Targets { get; init; }

    public required int Colluders { get; init; }

    /// <summary>Can be zero or negative for a continuous input with a coarse resolution.</summary>
    public required double PriorBits { get; init; }

    public required double LossBits { get; init; }

    public required double LowerBits { get; init; }

    public required double UpperBits { get; init; }

    /// <summary>Null where the loss is infinite or the prior is not positive.</summary>
    public required double? LossPercent { get; init; }

    /// <summary><c>closed-form</c>, <c>convolution</c>, <c>grid</c> or <c>bounds</c>.</summary>
    public required string Method { get; init; }

    public required bool Disclosed { get; init; }

    /// <summary>How a disclosed input is computed, such as <c>All - AllButOne</c>.</summary>
    public string? Recipe { get; init; }

    /// <summary>Null where the cohort has no budget.</summary>
    public required double? BudgetBits { get; init; }

    public long? RequiredParticipants { get; init; }

    /// <summary>Where this person's weight is why one execution fails, the greatest with which they pass.</summary>
    public double? GreatestWeight { get; init; }

    /// <summary>For a discrete input, where it is known: the chance that the outputs give its value away.</summary>
    public double? DisclosureChance { get; init; }

    public required Verdict Verdict { get; init; }
}
