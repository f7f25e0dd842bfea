using Leakage.Studies.Common;
using Leakage.Studies.Rosters;

namespace Leakage.Studies.Model;

/// <summary>
/// Everything that a verdict depends on, as plain values. Places in the source appear only as site numbers, so moving
/// code about leaves a study equal to what it was.
/// </summary>
internal sealed record Study(EquatableArray<SetModel> Sets, EquatableArray<ExecutionModel> Executions)
{
    public static Study Empty { get; } = new([], []);

    /// <summary>What [Independent] states.</summary>
    public EquatableArray<QuantityPair> IndependentQuantities { get; init; }

    /// <summary>Whether a real build asks. While the user types, nothing is searched that takes seconds.</summary>
    public bool IsBuild { get; init; }

    public IEnumerable<DataFile> Files => Sets.Select(set => set.Roster?.File).OfType<DataFile>();
}

/// <param name="Id">The same in every project that means these people.</param>
/// <param name="Name">What reports call it.</param>
/// <param name="Count">0 for a roster.</param>
/// <param name="IsAttacker">Whether the attacker knows these inputs.</param>
/// <param name="IsSliced">Whether a call takes some of it by position, which makes its count exact.</param>
/// <param name="Roster">Its rows, if it has any.</param>
/// <param name="Budgets">Those around its declaration.</param>
/// <param name="Sites">The attributes that give its count or roster.</param>
internal sealed record SetModel(
    string Id,
    string Name,
    long Count,
    bool IsAttacker,
    bool IsSliced,
    Roster? Roster,
    EquatableArray<BudgetModel> Budgets,
    EquatableArray<int> Sites
)
{
    public bool IsExact => IsSliced || Roster is not null;
}

/// <param name="Name">Unique in the study.</param>
/// <param name="Assembly">Null for an execution of this project.</param>
/// <param name="Site">The call or attribute; -1 in another assembly.</param>
/// <param name="Slices">Who is in it. People in several slices have the sum of their weights.</param>
/// <param name="Budgets">Those around it.</param>
/// <param name="Ranges">The overlap ranges around it.</param>
internal sealed record ExecutionModel(
    string Name,
    string? Assembly,
    int Site,
    EquatableArray<Slice> Slices,
    EquatableArray<BudgetModel> Budgets,
    EquatableArray<RangeModel> Ranges
)
{
    public OutputModel Output { get; init; } = OutputModel.Sum;

    /// <summary>Whether it is a cell of an [Execution] with GroupBy, which a MinimumSize can leave out.</summary>
    public bool IsDeclaredCell { get; init; }

    /// <summary>Whether its attribute says that it is out already, so that it cannot be withheld.</summary>
    public bool IsPublished { get; init; }

    /// <summary>Whether an attribute on a type or the assembly records it, and no code of the project reveals it.</summary>
    public bool IsRevealedElsewhere { get; init; }

    /// <summary>Whether a ledger also admits it when the program runs.</summary>
    public bool IsAdmitted { get; init; }
}

/// <summary>Some of a set: <c>Count</c> people from position <c>Start</c>, or the roster's <c>Rows</c>.</summary>
internal sealed record Slice(string Set, long Start, long Count, RowSet? Rows, double Weight, InputPlan Inputs);

/// <summary>The distributions of one quantity in one set.</summary>
/// <param name="Quantity">Its name.</param>
/// <param name="Cases">Those of a roster are disjoint, and one without rows takes the rest.</param>
/// <param name="NamedBy">Where a default name comes from: the row type, or <see cref="NamedByDefault"/>. Empty for a name that the user gave.</param>
internal sealed record InputPlan(string Quantity, EquatableArray<InputCase> Cases, string NamedBy)
{
    /// <summary>The <c>NamedBy</c> of a quantity that goes by the default name "input".</summary>
    public const string NamedByDefault = ".";

    /// <summary>For the attacker's inputs, which subtract out and need no distribution.</summary>
    public static InputPlan Known { get; } = new("", [], "");
}

internal sealed record InputCase(RowSet? Rows, InputModel Input);

/// <summary>The site tells equal ranges in different scopes apart.</summary>
internal sealed record RangeModel(int Site, double Min, double Max);
