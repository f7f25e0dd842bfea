using Leakage.Runtime.Requests;
using Leakage.Studies.Model;

namespace Leakage.Runtime.History;

/// <summary>A sum of a design, and the first release that opened it.</summary>
internal sealed class RecordedSum(Release release, int memberCount, LinkedSums group)
{
    public Release Release => release;

    public int MemberCount => memberCount;

    /// <summary>The most that any release of these members opened.</summary>
    public Revealed Reveals { get; set; } = release.Reveals;

    public LinkedSums Group { get; set; } = group;
}

/// <summary>
/// Which values are in which of a quantity's different sums, kept as cohorts. Adding a sum takes time for its own members
/// only. It knows no policy.
/// </summary>
internal sealed class Design
{
    private readonly Dictionary<ValueKey, RecordedCohort> cohortByValue = [];
    private readonly List<RecordedSum> sums = [];

    /// <summary>A sum's number is its index here.</summary>
    public IReadOnlyList<RecordedSum> Sums => sums;

    public IReadOnlyDictionary<ValueKey, RecordedCohort> CohortByValue => cohortByValue;

    public IEnumerable<LinkedSums> Groups => sums.Select(sum => sum.Group).Distinct();

    public LinkedSums GroupOf(RecordedCohort cohort) => sums[cohort.Shape.Sums[0]].Group;

    /// <summary>Adds the sum of an extension, which must have been made from this design as it is now.</summary>
    public void Add(Extension extension, Release release)
    {
        if (!extension.AddsSum)
        {
            return;
        }

        var group = Join(extension.Linked);
        group.Sums.Add(sums.Count);
        group.LastJudged = null;
        sums.Add(new RecordedSum(release, extension.Members.Length, group));

        var kept = new HashSet<Piece>();
        foreach (var piece in extension.Pieces)
        {
            if (piece.Origin?.Shape.Size == piece.Cohort.Shape.Size)
            {
                // All that is left of the old cohort moves, so it can stay the cohort of those values.
                piece.Origin.Shape = piece.Cohort.Shape;
                piece.Origin.Leverage = piece.Cohort.Leverage;
                kept.Add(piece);
                continue;
            }

            piece.Origin?.Grow(-piece.Cohort.Shape.Size);
            group.Cohorts.Add(piece.Cohort);
        }

        for (int index = 0; index < extension.Members.Length; index++)
        {
            var piece = extension.PieceOfMember[index];
            if (!kept.Contains(piece))
            {
                cohortByValue[extension.Members[index].Key] = piece.Cohort;
            }
        }
    }

    /// <summary>A copy that can be extended on its own.</summary>
    public Design Clone()
    {
        var copy = new Design();
        var groupCopies = new Dictionary<LinkedSums, LinkedSums>();
        var cohortCopies = new Dictionary<RecordedCohort, RecordedCohort>();
        foreach (var group in Groups)
        {
            var groupCopy = new LinkedSums();
            groupCopy.Sums.AddRange(group.Sums);
            foreach (var cohort in group.Cohorts)
            {
                cohortCopies[cohort] = new RecordedCohort(cohort.Shape);
                groupCopy.Cohorts.Add(cohortCopies[cohort]);
            }

            groupCopies[group] = groupCopy;
        }

        copy.sums.AddRange(
            sums.Select(sum => new RecordedSum(sum.Release, sum.MemberCount, groupCopies[sum.Group])
            {
                Reveals = sum.Reveals,
            })
        );
        copy.cohortByValue.EnsureCapacity(cohortByValue.Count);
        foreach (var (value, cohort) in cohortByValue)
        {
            copy.cohortByValue.Add(value, cohortCopies[cohort]);
        }

        return copy;
    }

    /// <summary>Moves the other groups into the first.</summary>
    private LinkedSums Join(IReadOnlyList<LinkedSums> groups)
    {
        var joined = groups.Count == 0 ? new LinkedSums() : groups[0];
        foreach (var other in groups.Skip(1))
        {
            joined.Sums.AddRange(other.Sums);
            joined.Cohorts.AddRange(other.Cohorts);
            foreach (int sum in other.Sums)
            {
                sums[sum].Group = joined;
            }
        }

        return joined;
    }
}
