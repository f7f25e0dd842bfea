using Leakage.Runtime.Requests;
using Leakage.Studies.Model;

namespace Leakage.Runtime.History;

/// <summary>The members of a new sum that come from one cohort, or from none, and have one weight.</summary>
internal sealed class Piece(RecordedCohort? origin, double weight, RecordedCohort cohort)
{
    /// <summary>Null for values that are in no sum yet.</summary>
    public RecordedCohort? Origin => origin;

    public double Weight => weight;

    /// <summary>The cohort that they would be.</summary>
    public RecordedCohort Cohort => cohort;
}

/// <summary>
/// The part of a design that one more sum touches, as it would then be. Making one changes nothing, so a request that is
/// refused, cancelled or not stored leaves no trace.
/// </summary>
internal sealed class Extension
{
    /// <summary>Most weights are 1, and a million cohorts need not each have an array to say so.</summary>
    private static readonly double[][] OnesByLength =
    [
        .. Enumerable.Range(0, 256).Select(length => Enumerable.Repeat(1.0, length).ToArray()),
    ];

    private readonly List<Piece> pieces = [];
    private readonly Dictionary<RecordedCohort, long> leaving = [];

    /// <summary>The design with a sum of these members.</summary>
    public Extension(Design design, Member[] members)
    {
        Design = design;
        Members = members;
        PieceOfMember = new Piece[members.Length];
        SortIntoPieces();

        // The largest first, since the others are joined to it.
        Linked = [.. leaving.Keys.Select(design.GroupOf).Distinct().OrderByDescending(group => group.Cohorts.Count)];
        RepeatedSum = FindRepeatedSum();
        if (RepeatedSum is not null)
        {
            Members = [];
            pieces.Clear();
            leaving.Clear();
        }
    }

    /// <summary>A group as it is, with no sum added.</summary>
    public Extension(Design design, LinkedSums group)
        : this(design, members: []) => Linked = [group];

    public Design Design { get; }

    /// <summary>None where no sum is added.</summary>
    public Member[] Members { get; }

    public Piece[] PieceOfMember { get; }

    public IReadOnlyList<Piece> Pieces => pieces;

    /// <summary>The groups that the sum would join into one.</summary>
    public IReadOnlyList<LinkedSums> Linked { get; }

    /// <summary>The earlier sum of just the same members and weights, if there is one.</summary>
    public int? RepeatedSum { get; }

    public bool AddsSum => Members.Length > 0;

    /// <summary>The number that an added sum gets.</summary>
    public int NewSum => Design.Sums.Count;

    public int LinkedSumCount => Linked.Sum(group => group.Sums.Count) + (AddsSum ? 1 : 0);

    /// <summary>How many values the whole design would have.</summary>
    public long ValueCount =>
        Design.CohortByValue.Count + pieces.Where(piece => piece.Origin is null).Sum(piece => piece.Cohort.Shape.Size);

    /// <summary>Whether a release that opens this much would tell more of an earlier sum's members than is on record.</summary>
    public bool OpensMore(Revealed reveals) => RepeatedSum is { } sum && reveals > Design.Sums[sum].Reveals;

    /// <summary>What a sum would have opened, if the new or repeated one opens this much.</summary>
    public Revealed RevealsOf(int sum, Revealed proposed)
    {
        if (sum >= NewSum)
        {
            return proposed;
        }

        var recorded = Design.Sums[sum].Reveals;
        return sum == RepeatedSum ? recorded.OrMore(proposed) : recorded;
    }

    /// <summary>The numbers of all the linked sums, ascending.</summary>
    public int[] Sums()
    {
        var earlier = Linked.SelectMany(group => group.Sums).Order();
        return AddsSum ? [.. earlier, NewSum] : [.. earlier];
    }

    /// <summary>How many of a recorded cohort's values are not in the new sum.</summary>
    public long Staying(RecordedCohort cohort) => cohort.Shape.Size - leaving.GetValueOrDefault(cohort);

    public IEnumerable<CohortShape> Cohorts()
    {
        foreach (var cohort in Linked.SelectMany(group => group.Cohorts))
        {
            long staying = Staying(cohort);
            if (staying > 0)
            {
                yield return cohort.Shape with
                {
                    Size = staying,
                };
            }
        }

        foreach (var piece in pieces)
        {
            yield return piece.Cohort.Shape;
        }
    }

    /// <summary>Every value of <see cref="Cohorts"/>, with its cohort's sums. This can take a pass over the whole design.</summary>
    public IEnumerable<(ValueKey Value, int[] Sums)> Values()
    {
        for (int index = 0; index < Members.Length; index++)
        {
            yield return (Members[index].Key, PieceOfMember[index].Cohort.Shape.Sums);
        }

        if (Linked.Count == 0)
        {
            yield break;
        }

        HashSet<ValueKey> moved = [.. Members.Select(member => member.Key)];
        HashSet<LinkedSums> linked = [.. Linked];
        foreach (var (value, cohort) in Design.CohortByValue)
        {
            if (linked.Contains(Design.GroupOf(cohort)) && !moved.Contains(value))
            {
                yield return (value, cohort.Shape.Sums);
            }
        }
    }

    private static double[] Append(double[] weights, double weight)
    {
        bool areShared = weights.Length + 1 < OnesByLength.Length && weights == OnesByLength[weights.Length];
        return areShared && weight == 1 ? OnesByLength[weights.Length + 1] : [.. weights, weight];
    }

    private void SortIntoPieces()
    {
        var known = new Dictionary<(RecordedCohort? Origin, double Weight), Piece>();
        for (int index = 0; index < Members.Length; index++)
        {
            var (value, weight) = Members[index];
            var origin = Design.CohortByValue.GetValueOrDefault(value);
            if (!known.TryGetValue((origin, weight), out var piece))
            {
                var before = origin?.Shape ?? new CohortShape([], OnesByLength[0], 0);
                var after = new CohortShape([.. before.Sums, NewSum], Append(before.Weights, weight), 0);
                piece = new Piece(origin, weight, new RecordedCohort(after));
                known.Add((origin, weight), piece);
                pieces.Add(piece);
            }

            piece.Cohort.Grow(1);
            PieceOfMember[index] = piece;
            if (origin is not null)
            {
                leaving[origin] = leaving.GetValueOrDefault(origin) + 1;
            }
        }
    }

    /// <summary>A sum that has every member, at the same weight, and as many members in all, is the same sum.</summary>
    private int? FindRepeatedSum()
    {
        int[] candidates = pieces.FirstOrDefault()?.Origin?.Shape.Sums ?? [];
        foreach (int sum in candidates)
        {
            if (Design.Sums[sum].MemberCount == Members.Length && pieces.TrueForAll(piece => IsAlreadyIn(sum, piece)))
            {
                return sum;
            }
        }

        return null;
    }

    private static bool IsAlreadyIn(int sum, Piece piece)
    {
        if (piece.Origin is not { Shape: var origin })
        {
            return false;
        }

        int index = Array.BinarySearch(origin.Sums, sum);
        return index >= 0 && origin.Weights[index] == piece.Weight;
    }
}
