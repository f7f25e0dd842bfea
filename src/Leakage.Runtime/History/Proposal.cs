using Leakage.Studies.Findings;

namespace Leakage.Runtime.History;

/// <summary>One more sum for one design, with whatever has been worked out about it, so that adding it repeats no work.</summary>
internal sealed class Proposal(Extension extension)
{
    private LeverageUpdate? leverages;
    private bool triedLeverages;

    public Extension Extension => extension;

    /// <summary>Set by whoever judges it, and kept with its group if it is added.</summary>
    public (PolicyTerms Terms, Judgement Judgement)? Judged { get; set; }

    /// <inheritdoc cref="LeverageUpdate.For"/>
    public LeverageUpdate? Leverages(CancellationToken cancellation)
    {
        if (!triedLeverages)
        {
            leverages = LeverageUpdate.For(extension, cancellation);
            triedLeverages = true;
        }

        return leverages;
    }

    /// <summary>Changes the design. It cannot be cancelled, since the release is on record by now.</summary>
    public void Add(Release release)
    {
        if (extension.OpensMore(release.Reveals))
        {
            var repeated = extension.Design.Sums[extension.RepeatedSum!.Value];
            repeated.Reveals = release.Reveals;
            repeated.Group.LastJudged = null;
        }

        if (!extension.AddsSum)
        {
            return;
        }

        // A basis that somebody has needed is kept up to date. Without that need, as on opening, none is made.
        bool isBasisInUse = extension.Linked.Any(group => group.Basis is not null);
        if (isBasisInUse && extension.LinkedSumCount <= Limits.LinkedExecutions)
        {
            Leverages(CancellationToken.None);
        }

        bool defiedBefore = extension.Linked.Any(group => group.DefiesBasis);
        leverages?.Keep();
        extension.Design.Add(extension, release);

        var joined = extension.Design.Sums[^1].Group;
        joined.Basis = leverages?.Basis;
        joined.DefiesBasis = defiedBefore || (triedLeverages && leverages is null);
        joined.LastJudged = Judged;
    }
}
