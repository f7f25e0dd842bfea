using Leakage.Engine.Designs;
using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;
using Leakage.Engine.Sums;

namespace Leakage.Engine.Bounds;

/// <summary>
/// An upper bound on the Shannon loss in tables where most people are in one or two plain sums. It adds up what each of the
/// targets' executions tells, and keeps whole cohorts together, which suits heavy tails. The proof is in docs/bounds.md.
/// </summary>
internal sealed class RelayBound(Design design, WorkMeter meter)
{
    private const int MaxRelays = 16;

    /// <summary>Runs protect less than normal inputs do, so a goal within this factor of the normal figure is not tried.</summary>
    private const double LeastRoom = 1.3;

    /// <summary>This is the last resort of such a table, so only this share of its work counts against the caller's limit.</summary>
    private const double ChargedShare = 0.25;

    private const int ModeratePasses = 4;

    /// <summary>A count of runs is convolved if it adds this share of the goal, from the first pass to the last.</summary>
    private static readonly double[] Thresholds = [3e-2, 1e-2, 4e-3, 2e-3, 1e-3, 5e-4, 2e-4, 1e-4, 5e-5, 2e-5, 1e-5];

    private readonly SumSolver solver = new(
        LossMetric.Shannon,
        new WorkMeter(meter.Cancellation, WorkMeter.DefaultLimit / ChargedShare)
    );
    private readonly Dictionary<(Law Law, long Targets), RelaySums> sumsByKind = [];

    /// <summary>The groups with a weight of 1 in one or two executions, under each of those.</summary>
    private readonly ILookup<int, int> groupsByRow = Enumerable
        .Range(0, design.Groups.Length)
        .Where(group => design.ColumnOf(group).Values is [1] or [1, 1])
        .SelectMany(group => design.ColumnOf(group).Rows.Select(row => (Row: row, Group: group)))
        .ToLookup(entry => entry.Row, entry => entry.Group);

    private double charged;

    /// <summary>
    /// Stops once it is within <paramref name="goalBits"/>, or after a moderate effort unless it <paramref name="triesHard"/>.
    /// Infinite where it does not apply or cannot get there.
    /// </summary>
    public double Upper(int group, long targets, double goalBits, bool triesHard)
    {
        var covers = BlockFloors.Fits(design.Groups[group].Law) ? Covers(group, targets) : null;
        if (covers is null || LeastRoom * covers.Sum(cover => cover.NormalBits(targets)) > goalBits)
        {
            return double.PositiveInfinity;
        }

        var sums = SumsFor(design.Groups[group].Law, targets);
        var counts = covers.ConvertAll(cover => sums.CountsOf(cover.Relays));
        double upper = double.PositiveInfinity;
        foreach (double threshold in Thresholds.Take(triesHard ? Thresholds.Length : ModeratePasses))
        {
            double negligibleBits = threshold * goalBits;
            upper = covers.Select((cover, i) => sums.Behind(cover.Alone).Bits(counts[i], negligibleBits)).Sum();
            meter.Spend(ChargedShare * (solver.Meter.Spent - charged));
            charged = solver.Meter.Spent;
            if (upper <= goalBits || meter.IsExhausted)
            {
                break;
            }
        }

        return double.IsNaN(upper) ? double.PositiveInfinity : upper;
    }

    private RelaySums SumsFor(Law law, long targets)
    {
        if (!sumsByKind.TryGetValue((law, targets), out var sums))
        {
            sums = new RelaySums(new Term(law, targets, 1), solver);
            sumsByKind[(law, targets)] = sums;
        }

        return sums;
    }

    /// <summary>One for each of the targets' executions, sharing nobody. Null where one of those has no spectator of its own.</summary>
    private List<Cover>? Covers(int target, long targets)
    {
        var column = design.ColumnOf(target);
        if (!Array.TrueForAll(column.Values, weight => weight == 1))
        {
            return null;
        }

        var takenRows = new HashSet<int>(column.Rows);
        var covers = new List<Cover>();
        foreach (int row in column.Rows)
        {
            long alone = AloneIn(row, target) - (column.Rows.Length == 1 ? targets : 0);
            if (alone == 0)
            {
                return null;
            }

            covers.Add(new Cover(alone, TakeRelays(row, target, takenRows)));
        }

        return covers;
    }

    /// <summary>The strongest relays into executions that are not yet taken, which it then takes.</summary>
    private List<Relay> TakeRelays(int row, int target, HashSet<int> takenRows)
    {
        var candidates = new List<(int Row, Relay Relay)>();
        foreach (int group in AlikeIn(row, target, executions: 2))
        {
            int other = design.ColumnOf(group).Rows.First(each => each != row);
            candidates.Add((other, Relay.Of(design.Groups[group].Size, AloneIn(other, target))));
        }

        var relays = new List<Relay>();
        foreach (var (other, relay) in candidates.OrderByDescending(candidate => candidate.Relay.Protection))
        {
            if (relays.Count < MaxRelays && relay.Smaller > 0 && takenRows.Add(other))
            {
                relays.Add(relay);
            }
        }

        return relays;
    }

    private long AloneIn(int row, int target) =>
        AlikeIn(row, target, executions: 1).Sum(group => design.Groups[group].Size);

    /// <summary>The groups of a row that have the target's law and gain, and are in so many executions.</summary>
    private IEnumerable<int> AlikeIn(int row, int target, int executions)
    {
        var own = design.Groups[target];
        meter.Spend(1 + groupsByRow[row].Count());
        return groupsByRow[row]
            .Where(group => design.ColumnOf(group).Rows.Length == executions)
            .Where(group => design.Groups[group].Gain == own.Gain && design.Groups[group].Law.Equals(own.Law));
    }

    /// <summary>What hides the targets in one execution: the people who are in it alone, and relays.</summary>
    private sealed record Cover(long Alone, List<Relay> Relays)
    {
        public double NormalBits(long targets) =>
            Elementary.HalfLog2OnePlus(targets / (Alone + Relays.Sum(relay => relay.Protection)));
    }
}
