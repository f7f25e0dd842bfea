using Leakage.Engine;

namespace Leakage.Runtime.History;

/// <summary>Sums that shared values link, directly or through others, and the cohorts in them.</summary>
internal sealed class LinkedSums
{
    /// <summary>Their numbers, in no order.</summary>
    public List<int> Sums { get; } = [];

    public List<RecordedCohort> Cohorts { get; } = [];

    /// <summary>Null until a judgement needs it, and where <see cref="DefiesBasis"/>.</summary>
    public SumBasis? Basis { get; set; }

    /// <summary>Whether some sum is so nearly a combination of the others that only the full engine can tell.</summary>
    public bool DefiesBasis { get; set; }

    /// <summary>The last judgement of just these sums, which answers a repeated request at once.</summary>
    public (PolicyTerms Terms, Judgement Judgement)? LastJudged { get; set; }
}
