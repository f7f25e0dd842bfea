using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;
using Leakage.Engine.Sums;

namespace Leakage.Engine.Bounds;

/// <summary>
/// What one kind of targets lose from one execution, behind some of their own kind and some relays. A relay of blocks leaves
/// a run, and a relay of one person leaves a head: the person's own law, cut off above. Any lengths give a valid bound.
/// </summary>
internal sealed class RelaySums
{
    private const double MaxWork = 1.5e8;

    /// <summary>In deviations of one input, longest first.</summary>
    private static readonly double[] RunLengths = [8.5, 6, 4, 2.4, 1.1];

    /// <summary>In deviations above the mean, longest first.</summary>
    private static readonly double[] HeadEnds = [3.4, 1.4, 0.3];

    private readonly Term target;
    private readonly SumSolver solver;
    private readonly BlockFloors floors;
    private readonly int[] runCells;
    private readonly double[][] heads;

    /// <summary>One spectator for each length of run, and then for each head.</summary>
    private readonly Term[] shapes;
    private readonly Dictionary<Relay, double[]> chancesByRelay = [];
    private readonly Dictionary<long, RunAverage> averagesByAlone = [];

    public RelaySums(Term target, SumSolver solver)
    {
        this.target = target;
        this.solver = solver;
        floors = new BlockFloors(target.Law, solver.Meter);
        double deviation = Math.Sqrt(target.Law.Variance) / floors.CellWidth;
        runCells = Array.ConvertAll(RunLengths, length => (int)Math.Max(2, length * deviation));

        double[] person = floors.Of(1);
        double mean = Math.Min(floors.CellOfMean, 5 * deviation);
        heads = Array.ConvertAll(HeadEnds, end => person.Take(1 + (int)(mean + end * deviation)).ToArray());
        shapes = [.. runCells.Select(RunSpectator), .. heads.Select(HeadSpectator)];
    }

    public RunCounts CountsOf(IEnumerable<Relay> relays) =>
        new([.. relays.Select(Chances)], shapes.Length, solver.Meter);

    /// <summary>For an execution with so many spectators who are in no other.</summary>
    public RunAverage Behind(long alone)
    {
        if (!averagesByAlone.TryGetValue(alone, out var average))
        {
            average = new RunAverage(target, shapes.Length, counts => UpperBits(alone, counts), MaxWork, solver);
            averagesByAlone[alone] = average;
        }

        return average;
    }

    /// <summary>For each shape, the chance that the relay leaves it.</summary>
    private double[] Chances(Relay relay)
    {
        if (chancesByRelay.TryGetValue(relay, out double[]? chances))
        {
            return chances;
        }

        chances = new double[shapes.Length];
        double[] larger = floors.Blurred(floors.Of(relay.Larger));
        if (relay.IsOnePersonInside)
        {
            HeadChances(larger).CopyTo(chances, runCells.Length);
        }
        else
        {
            new RunPacking(runCells, solver.Meter).Chances(floors.Of(relay.Smaller), larger).CopyTo(chances, 0);
        }

        chancesByRelay[relay] = chances;
        return chances;
    }

    /// <summary>At each total, a head fits under the least that the other block's histogram is along it. Longer ones go first.</summary>
    private double[] HeadChances(double[] other)
    {
        double[] chances = new double[heads.Length];
        double taken = 0;
        for (int head = 0; head < heads.Length; head++)
        {
            int cells = heads[head].Length;
            solver.Meter.Spend(cells * other.Length / 8.0);
            double fitting = 0;
            for (int start = 0; start + cells <= other.Length; start++)
            {
                fitting += new ArraySegment<double>(other, start, cells).Min();
            }

            chances[head] = (fitting - taken) * heads[head].Sum();
            taken = fitting;
        }

        return chances;
    }

    private double UpperBits(long alone, int[] counts)
    {
        var left = shapes.Select((shape, index) => shape with { Count = counts[index] });
        return solver.SolveLine(target, [target with { Count = alone }, .. left]).Upper;
    }

    private Term RunSpectator(int cells) =>
        target.Law.IsDiscrete
            ? new Term(new UniformLaw(cells), 1, 1)
            : new Term(BoxLaw.Standard, 1, cells * floors.CellWidth);

    private Term HeadSpectator(double[] head)
    {
        int[] values = [.. Enumerable.Range(0, head.Length).Where(cell => head[cell] > 0)];
        if (values.Length < 2)
        {
            // A weight of 0 hides nothing.
            return target with { X = 0 };
        }

        double total = head.Sum();
        if (!target.Law.IsDiscrete)
        {
            var histogram = new HistogramLaw(Array.ConvertAll(head, mass => mass / total), solver.Meter);
            return new Term(histogram, 1, floors.CellWidth);
        }

        double step = Elementary.Gcd(values.Select(value => (double)(value - values[0])));
        var table = new CategoricalLaw(
            Array.ConvertAll(values, value => (value - values[0]) / step),
            Array.ConvertAll(values, value => head[value] / total)
        );
        return new Term(table, 1, step);
    }
}
