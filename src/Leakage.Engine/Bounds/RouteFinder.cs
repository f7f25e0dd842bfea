using Leakage.Engine.Designs;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Bounds;

/// <summary>One leg of a route: this many times a group's weights.</summary>
internal readonly record struct Leg(int Group, double Times);

/// <summary>
/// Finds routes: whole-number combinations of other groups' weights that equal the target's. Along a route a change
/// in the target's input looks exactly like a change in those spectators' inputs.
/// </summary>
internal sealed class RouteFinder
{
    private const int MaxLongRoutes = 4;
    private const int MaxProbes = 100_000;
    private const double MaxEliminationWork = 2e7;

    private readonly Design design;
    private readonly WorkMeter meter;

    /// <summary>Linear in the weights, so the missing leg of a route is one look-up.</summary>
    private readonly long[] hashes;
    private readonly ILookup<long, Leg> legsByHash;

    public RouteFinder(Design design, WorkMeter meter)
    {
        this.design = design;
        this.meter = meter;
        hashes = [.. Enumerable.Range(0, design.Groups.Length).Select(HashOfWeights)];
        legsByHash = BothWays(Enumerable.Range(0, hashes.Length)).ToLookup(HashOf);
    }

    public long HashOf(Leg leg) => unchecked((long)leg.Times * hashes[leg.Group]);

    /// <summary>Routes of two legs, then of three, then long ones, through groups that are open when each is asked for.</summary>
    public IEnumerable<Leg[]> Routes(int target, Func<int, bool> isOpen)
    {
        var own = design.ColumnOf(target);
        bool IsUsable(int group) => design.Groups[group].Column != design.Groups[target].Column && isOpen(group);
        int[] all = [.. Enumerable.Range(0, hashes.Length).Where(IsUsable)];
        meter.Spend(design.Entries);

        foreach (var start in Starts(own, all, isOpen).Take(MaxProbes))
        {
            meter.Spend(6);
            long missing = start.Aggregate(hashes[target], (rest, leg) => unchecked(rest - HashOf(leg)));
            foreach (var last in legsByHash[missing])
            {
                Leg[] route = [.. start, last];
                bool repeatsGroup = Array.Exists(start, leg => leg.Group == last.Group);
                if (!repeatsGroup && Array.TrueForAll(route, leg => IsUsable(leg.Group)) && Arrives(route, target))
                {
                    yield return route;
                }
            }
        }

        for (int attempt = 0; attempt < MaxLongRoutes; attempt++)
        {
            var route = Eliminate(target, all.Where(isOpen));
            if (route is null || !Arrives(route, target))
            {
                yield break;
            }

            yield return route;
        }
    }

    private static IEnumerable<Leg> BothWays(IEnumerable<int> groups) =>
        groups.SelectMany(group => new[] { new Leg(group, 1), new Leg(group, -1) });

    private static long Mix(int row)
    {
        long mixed = unchecked((row + 1) * 0x5851F42D4C957F2D);
        return unchecked((mixed ^ (mixed >>> 31)) * 0x2545F4914F6CDD1D) ^ (mixed >>> 17);
    }

    private long HashOfWeights(int group)
    {
        var column = design.ColumnOf(group);
        long hash = 0;
        for (int entry = 0; entry < column.Rows.Length; entry++)
        {
            hash = unchecked(hash + Mix(column.Rows[entry]) * (long)(design.Groups[group].Gain * column.Values[entry]));
        }

        return hash;
    }

    /// <summary>Routes without their last leg. Some leg of every route shares an execution with the target, and goes first.</summary>
    private IEnumerable<Leg[]> Starts(Direction target, int[] groups, Func<int, bool> isOpen)
    {
        Leg[] firsts = [.. BothWays(groups.Where(SharesExecution))];
        foreach (var first in firsts)
        {
            yield return [first];
        }

        foreach (var first in firsts)
        {
            foreach (var second in BothWays(groups).TakeWhile(_ => isOpen(first.Group)))
            {
                if (second.Group != first.Group && isOpen(second.Group))
                {
                    yield return [first, second];
                }
            }
        }

        bool SharesExecution(int group) =>
            Array.Exists(design.ColumnOf(group).Rows, row => Array.BinarySearch(target.Rows, row) >= 0);
    }

    /// <summary>Whether a route's weights add up to the target's, exactly.</summary>
    public bool Arrives(Leg[] route, int target)
    {
        var rest = new Dictionary<int, decimal>();
        foreach (var leg in route.Append(new Leg(target, -1)))
        {
            var column = design.ColumnOf(leg.Group);
            meter.Spend(8 * column.Rows.Length);
            for (int entry = 0; entry < column.Rows.Length; entry++)
            {
                rest.TryGetValue(column.Rows[entry], out decimal known);
                rest[column.Rows[entry]] =
                    known + (long)leg.Times * (decimal)(long)(design.Groups[leg.Group].Gain * column.Values[entry]);
            }
        }

        return rest.Values.All(value => value == 0);
    }

    /// <summary>Gaussian elimination over the largest groups, rounded; <see cref="Arrives"/> then checks it exactly.</summary>
    private Leg[]? Eliminate(int target, IEnumerable<int> open)
    {
        // A vector holds the weights, and after them how it was made from the chosen groups.
        int rows = design.Rows;
        var chosen = new List<(int Group, int Pivot, double[] Vector)>();
        double[] rest = Dense(target);
        double work = 0;
        var largestFirst = open.OrderByDescending(group => design.Groups[group].Size);
        foreach (int group in largestFirst.TakeWhile(_ => work < MaxEliminationWork && chosen.Count < rows))
        {
            double[] vector = Dense(group);
            vector[rows + chosen.Count] = 1;
            chosen.ForEach(other => Clear(vector, other.Pivot, other.Vector));
            int pivot = Array.FindIndex(vector, 0, rows, entry => Math.Abs(entry) > 1e-7);
            if (pivot < 0)
            {
                continue;
            }

            chosen.Add((group, pivot, vector));
            Clear(rest, pivot, vector);
            if (Array.FindIndex(rest, 0, rows, entry => Math.Abs(entry) > 1e-7) < 0)
            {
                var legs = chosen.Select((leg, place) => new Leg(leg.Group, -Math.Round(rest[rows + place])));
                Leg[] route = [.. legs.Where(leg => leg.Times != 0)];
                return Array.TrueForAll(route, leg => Math.Abs(leg.Times) <= 64) ? route : null;
            }
        }

        return null;

        void Clear(double[] vector, int pivot, double[] by)
        {
            int length = vector[pivot] == 0 ? 0 : vector.Length;
            work += 1 + length;
            meter.Spend(0.2 + length / 16.0);
            Kernels.AddScaled(vector, -vector[pivot] / by[pivot], by, length);
        }

        double[] Dense(int group)
        {
            double[] vector = new double[2 * rows];
            var column = design.ColumnOf(group);
            for (int entry = 0; entry < column.Rows.Length; entry++)
            {
                vector[column.Rows[entry]] = design.Groups[group].Gain * column.Values[entry];
            }

            return vector;
        }
    }
}
