using Leakage.Studies.Cohorts;

namespace Leakage.Studies.Advising;

/// <summary>What would bring a component within its budgets.</summary>
internal abstract record Cure
{
    /// <summary>No number of participants does.</summary>
    internal sealed record None : Cure;

    /// <summary>Cells of a table are left out, which is planned for the study as a whole.</summary>
    internal sealed record Withholding : Cure;

    /// <summary>There are people enough, but the bounds are too wide to prove it.</summary>
    internal sealed record ExactFigures : Cure;

    /// <summary>Every failing cohort has this many people. It takes no search, and is more than may be needed.</summary>
    internal sealed record LargerCohorts(long Size) : Cure;

    /// <summary>Each of some cohorts grows to a size. Or else two sums keep their sizes and share so many people.</summary>
    internal sealed record Growth(IReadOnlyList<StudyCohort> Cohorts, long Size, long? SharedInstead) : Cure;
}
