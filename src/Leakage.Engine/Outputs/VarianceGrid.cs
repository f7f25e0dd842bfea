using System.Numerics;
using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Outputs;

/// <summary>The loss from one sum and sum of squares, by inverting the characteristic function of the pair.</summary>
internal sealed class VarianceGrid
{
    private const double MaxCells = 1 << 20;
    private const double MaxPointsTimesCells = 5e8;
    private const double MaxGuessesTimesCells = 1e7;
    private const double MaxLatticeValues = 4096;
    private const int MaxKinds = 8;
    private const double BlurredCells = 1 << 16;

    /// <summary>
    /// Away from 0 the transform of a value and its square has Gauss sums, of modulus up to 1 / sqrt 2. With this many
    /// log-concave spectators they vanish, and low frequencies describe a sum of integers.
    /// </summary>
    private const int SmoothCrowd = 64;

    /// <summary>A transform that is this small at the rim of the grid has no more to show.</summary>
    private const double SilentRim = 1e-7;

    /// <summary>Up to this, the grid is accepted if the one before it agrees.</summary>
    private const double QuietRim = 3e-4;

    private const double RelativeError = 5e-3;
    private const double LatticeErrorBits = 5e-7;

    private readonly Crowd crowd;
    private readonly LossMetric metric;
    private readonly WorkMeter meter;
    private readonly PairFrame frame;
    private readonly Kind[] everyone;

    private VarianceGrid(Crowd crowd, bool isLattice, LossMetric metric, WorkMeter meter)
    {
        this.crowd = crowd;
        this.metric = metric;
        this.meter = meter;
        everyone = [crowd.Targets, .. crowd.Spectators];
        frame = new PairFrame(everyone, isLattice);
    }

    /// <summary>Null where no grid fits, or none settles.</summary>
    public static LossEstimate? Loss(Crowd crowd, LossMetric metric, WorkMeter meter)
    {
        Kind[] everyone = [crowd.Targets, .. crowd.Spectators];
        bool isLattice = Array.TrueForAll(everyone, kind => kind.Variable.Law.SupportSize <= MaxLatticeValues);
        bool maySample = !crowd.Law.IsDiscrete || IsSmooth(crowd);
        if (crowd.Spectators.Length is 0 or > MaxKinds || meter.IsOverdrawn || !(isLattice || maySample))
        {
            return null;
        }

        return new VarianceGrid(crowd, isLattice, metric, meter).Solve(maySample);
    }

    /// <summary>
    /// A lower bound on the Shannon loss of a smooth input: the loss when noise is added to both totals, which any grid
    /// that resolves the noise can find. It is 0 where the window is too wide for that to help.
    /// </summary>
    public static double LowerBits(Crowd crowd, WorkMeter meter)
    {
        bool areSmooth = crowd
            .Spectators.Prepend(crowd.Targets)
            .All(kind =>
                kind.Variable.Law is { IsDiscrete: false } or { IsLogConcave: true, SupportSize: > MaxLatticeValues }
            );
        if (!areSmooth || crowd.Spectators.Length is 0 or > MaxKinds || meter.IsExhausted)
        {
            return 0;
        }

        return new VarianceGrid(crowd, isLattice: false, LossMetric.Shannon, meter).BlurredBits();
    }

    private static bool IsSmooth(Crowd crowd) =>
        crowd.Spectators.Prepend(crowd.Targets).All(kind => kind.Variable.Law.IsLogConcave && kind.Variable.Scale == 1)
        && Array.Exists(crowd.Spectators, kind => kind.Count >= SmoothCrowd && kind.Variable.Law.Variance > 0.5);

    private static double EntropyGain(double[] with, double[] without)
    {
        double gain = 0;
        for (int cell = 0; cell < with.Length; cell++)
        {
            gain += Elementary.EntropyTerm(with[cell]) - Elementary.EntropyTerm(without[cell]);
        }

        return gain;
    }

    private LossEstimate? Solve(bool maySample)
    {
        double[] periods = [PeriodOf(axis: 0), PeriodOf(axis: 1)];
        if (frame.IsLattice)
        {
            periods = Array.ConvertAll(periods, period => Elementary.NextPowerOfTwo(Math.Max(2, period)));
        }

        // A cell for every integer needs no refining, and is the only exact way for several targets' guesses.
        double mostCells = maySample && metric == LossMetric.Shannon ? MaxCells / 16 : MaxCells;
        if (frame.IsLattice && periods[0] * periods[1] <= mostCells)
        {
            double? nats = NatsOn(new PairGrid([(int)periods[0], (int)periods[1]], periods, meter), isWhole: true);
            return nats is null ? null : Estimates.FromNats(nats.Value, LatticeErrorBits, LossMethod.Grid);
        }

        return maySample ? Refine(periods) : null;
    }

    private double BlurredBits()
    {
        double[] periods = [PeriodOf(axis: 0), PeriodOf(axis: 1)];
        double width = Math.Min(256, 2 * FirstSizeOf(0, periods[0]));
        var grid = new PairGrid([(int)width, (int)(BlurredCells / width)], periods, meter);
        double nats = NatsOn(grid, isWhole: false, grid.Blur()) ?? 0;
        return Math.Max(0, (1 - 2 * RelativeError) * nats / Elementary.Ln2);
    }

    private LossEstimate? Refine(double[] periods)
    {
        double[] sizes = [FirstSizeOf(0, periods[0]), FirstSizeOf(1, periods[1])];
        double before = double.NaN;
        while (sizes[0] * sizes[1] <= MaxCells)
        {
            var grid = new PairGrid([(int)sizes[0], (int)sizes[1]], periods, meter);
            double[] rims = [RimOf(grid, 0, periods[0]), RimOf(grid, 1, periods[1])];
            double rim = rims.Max();

            // A grid that is far too coarse is not worth a transform.
            if (rim <= 30 * QuietRim)
            {
                if (NatsOn(grid, isWhole: false) is not { } nats)
                {
                    return null;
                }

                bool isFinal = rim <= SilentRim && metric == LossMetric.Shannon;
                if (isFinal || (rim <= QuietRim && Agree(nats, before)))
                {
                    return Estimates.FromNats(nats, ErrorBitsOf(nats), LossMethod.Grid);
                }

                before = nats;
            }

            // The axis with far more left at its rim is refined alone, until the two are compared.
            for (int axis = 0; axis < 2; axis++)
            {
                bool isWanted = rims[axis] >= rim / 30 || rim <= SilentRim;
                sizes[axis] *= isWanted && (!frame.IsLattice || sizes[axis] < periods[axis]) ? 2 : 1;
            }
        }

        return null;
    }

    private bool Agree(double nats, double before) => Math.Abs(nats - before) / Elementary.Ln2 <= ErrorBitsOf(nats) / 2;

    private double ErrorBitsOf(double nats) =>
        crowd.Law.IsDiscrete
            ? Math.Min(LatticeErrorBits, 1e-12 + RelativeError * Math.Abs(nats))
            : RelativeError * Math.Abs(nats) / Elementary.Ln2;

    /// <summary>Two cells to a deviation resolve a bell curve.</summary>
    private double FirstSizeOf(int axis, double period)
    {
        double deviation = Math.Sqrt(frame.Covariance(crowd.Spectators, axis, axis));
        double size = Elementary.NextPowerOfTwo(2 * period / deviation);
        return frame.IsLattice ? Math.Min(size, period) : size;
    }

    /// <summary>A window for the bell of the total, and for the people whose values lie far out.</summary>
    private double PeriodOf(int axis)
    {
        double people = everyone.Sum(kind => (double)kind.Count);
        double tail = crowd.Law.IsDiscrete ? 1e-10 : 2e-5 / people;
        double longestJump = 0;
        double span = 1;
        foreach (var kind in everyone)
        {
            var points = frame.PointsOf(kind.Variable, [0, 0]).OrderBy(point => point[axis]).ToList();
            span += kind.Count * (points[points.Count - 1][axis] - points[0][axis]);
            double beyond = 0;
            var highest = Enumerable.Reverse(points).First(point => IsPastTail(point, ref beyond, tail));
            longestJump = Math.Max(longestJump, highest[axis] - points[0][axis]);
        }

        double deviation = Math.Sqrt(frame.Covariance(everyone, axis, axis));
        return frame.IsLattice ? Math.Min(span, 13 * deviation + 3 * longestJump) : 12 * deviation + longestJump;
    }

    private static bool IsPastTail(PairPoint point, ref double beyond, double tail)
    {
        beyond += point.Mass;
        return beyond > tail;
    }

    /// <summary>The most that is left of the spectators' transform at the highest frequency of an axis.</summary>
    private double RimOf(PairGrid grid, int axis, double period)
    {
        if (frame.IsLattice && grid.Sizes[axis] >= period)
        {
            return 0;
        }

        double[] logs = new double[grid.Sizes[1 - axis]];
        foreach (var kind in crowd.Spectators)
        {
            double[] moduli = grid.RimOf(frame.PointsOf(kind.Variable, grid.HighestFrequencies), axis);
            logs = [.. logs.Select((log, k) => log + kind.Count * Math.Log(moduli[k]))];
        }

        return Math.Exp(logs.Max());
    }

    /// <param name="grid">Where to compute.</param>
    /// <param name="isWhole">Whether it has a cell for every integer.</param>
    /// <param name="noise">The transform of any noise that is added to the totals.</param>
    private double? NatsOn(PairGrid grid, bool isWhole, Complex[]? noise = null)
    {
        var variables = everyone.Select(kind => kind.Variable).Distinct();
        var points = variables.ToDictionary(
            variable => variable,
            variable => frame.PointsOf(variable, grid.HighestFrequencies)
        );
        if (points.Values.Sum(own => (double)own.Length) * grid.Cells > MaxPointsTimesCells)
        {
            return null;
        }

        var transforms = points.ToDictionary(pair => pair.Key, pair => grid.TransformOf(pair.Value));
        Complex[] start = noise ?? [.. Enumerable.Repeat(Complex.One, grid.Cells)];
        var spectators = crowd.Spectators.Aggregate(start, With);
        if (metric == LossMetric.MinEntropy)
        {
            return Guess(grid, spectators, points[crowd.Targets.Variable], isWhole);
        }

        var (with, without) = grid.MassesOf(With(spectators, crowd.Targets), spectators);
        return EntropyGain(with, without);

        Complex[] With(Complex[] product, Kind kind)
        {
            meter.Spend(2 * product.Length);
            var own = transforms[kind.Variable];
            return
            [
                .. product.Select((factor, cell) => factor == 0 ? 0 : factor * PairGrid.Power(own[cell], kind.Count)),
            ];
        }
    }

    private double? Guess(PairGrid grid, Complex[] spectators, PairPoint[] points, bool isWhole)
    {
        long targets = crowd.Targets.Count;
        if (isWhole)
        {
            double[] masses = grid.MassesOf(spectators, new Complex[grid.Cells]).First;
            bool isAffordable = (double)targets * points.Length * grid.Cells <= 10 * MaxGuessesTimesCells;
            return isAffordable ? PairGuessing.OnLattice(grid, masses, points, targets, meter) : null;
        }

        bool hasOneHump = crowd.Law is NormalLaw or LogNormalLaw;
        if (targets > 1 || !(frame.IsLattice || hasOneHump))
        {
            return null;
        }

        var guesses = hasOneHump
            ? PairGuessing.GuessesFor(crowd.Targets.Variable, crowd.SpectatorCount, frame)
            : points;
        bool fits = (double)guesses.Length * grid.Cells <= MaxGuessesTimesCells;
        return fits ? PairGuessing.Sampled(grid, spectators, guesses, interpolates: hasOneHump) : null;
    }
}
