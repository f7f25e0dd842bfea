using Leakage.Runtime.Requests;

namespace Leakage.Runtime.History;

/// <summary>A request, as it would change each design of a quantity.</summary>
/// <param name="ByPerson">With a person's versions as one value.</param>
/// <param name="ByVersion">With each version as a value of its own; null while there are no versions.</param>
internal sealed record Proposals(Proposal ByPerson, Proposal? ByVersion)
{
    /// <summary>The first release of just these members, with these versions and weights, if there is one.</summary>
    public Release? Repeats
    {
        get
        {
            var finest = (ByVersion ?? ByPerson).Extension;
            return finest.RepeatedSum is { } sum ? finest.Design.Sums[sum].Release : null;
        }
    }

    /// <summary>Whether the two would be different designs. They are the same if everybody has one version.</summary>
    public bool Differ => ByVersion is not null && ByVersion.Extension.ValueCount != ByPerson.Extension.ValueCount;
}

/// <summary>Everything on record for one quantity.</summary>
internal sealed class QuantityHistory(string name)
{
    private readonly List<Release> releases = [];

    /// <summary>Which sums have been recorded under which name and policy.</summary>
    private readonly HashSet<(long FirstRelease, string Name, PolicyTerms Terms)> known = [];

    public string Name => name;

    public IReadOnlyList<Release> Releases => releases;

    /// <summary>The policy of the last release; null while there is none.</summary>
    public PolicyTerms? Terms { get; private set; }

    /// <summary>Whether a later version has recorded something here, so that nothing may be judged.</summary>
    public bool HasUnknownRelease { get; set; }

    /// <summary>With a person's versions as one value. This catches last year's sum less this year's.</summary>
    public Design ByPerson { get; private init; } = new();

    /// <summary>With each version as an independent value. This catches one person's raise.</summary>
    public Design? ByVersion { get; private set; }

    /// <summary>Whether the two differ. They do not while everybody has one version.</summary>
    public bool HasTwoDesigns => ByVersion is not null && ByVersion.CohortByValue.Count != ByPerson.CohortByValue.Count;

    public Proposals Propose(Member[] members)
    {
        // Until the first version, the two designs are the same.
        if (ByVersion is null && Members.HaveVersions(members))
        {
            ByVersion = ByPerson.Clone();
        }

        var byPerson = new Proposal(new Extension(ByPerson, Members.WithoutVersions(members)));
        return new Proposals(byPerson, ByVersion is null ? null : new Proposal(new Extension(ByVersion, members)));
    }

    /// <summary>Whether a further record of this sum would say nothing new.</summary>
    public bool Has(Release first, string sumName, PolicyTerms terms) =>
        known.Contains((first.Sequence, sumName, terms));

    /// <param name="entry">The next release of this quantity.</param>
    /// <param name="proposals">Those of its members, if they were made after the release before.</param>
    public void Add(Entry entry, Proposals? proposals = null)
    {
        long? first = entry.Repeats;
        if (first is null)
        {
            proposals ??= Propose(entry.Members);
            first = proposals.Repeats?.Sequence;
            proposals.ByPerson.Add(entry.Release);
            proposals.ByVersion?.Add(entry.Release);
        }

        releases.Add(entry.Release);
        Terms = entry.Terms ?? Terms;
        known.Add((first ?? entry.Release.Sequence, entry.Release.Name, Terms!));
    }

    /// <summary>A copy of the designs, to try things out on.</summary>
    public QuantityHistory Sketch() => new(name) { ByPerson = ByPerson.Clone(), ByVersion = ByVersion?.Clone() };
}
