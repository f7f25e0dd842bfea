using System.Numerics;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Laws;

/// <summary>
/// The shape of an input, without its shift and scale, on which no loss depends. A discrete law starts at 0 and its
/// values have no common divisor. Entropies are in nats.
/// </summary>
internal abstract class Law(string key) : IEquatable<Law>
{
    /// <summary>A tail of this mass is below rounding error.</summary>
    public const double NegligibleTail = 1e-18;

    private readonly int hash = StringComparer.Ordinal.GetHashCode(key);

    /// <summary>Equal for equal laws.</summary>
    public string Key => key;

    public abstract bool IsDiscrete { get; }

    public abstract double Mean { get; }

    public abstract double Variance { get; }

    public abstract double Entropy { get; }

    /// <summary>Where the density is highest.</summary>
    public abstract double Mode { get; }

    public virtual double LogPeak => LogDensity(Mode);

    /// <summary>The law as a mixture of laws that are no mixtures themselves.</summary>
    public virtual MixturePart[] Parts => [new MixturePart(1, this, 0, 1)];

    /// <summary>The width of the narrowest feature of the density.</summary>
    public virtual double FinestScale => IsDiscrete ? 1 : Math.Exp(-LogPeak) / 4;

    /// <summary>Of a continuous law.</summary>
    public virtual Sensitivity Sensitivity => Sensitivity.ShiftOnly(double.PositiveInfinity);

    /// <summary>E[T'(Z)^2] for a smooth T that turns a standard normal Z into a draw; infinite where none is known.</summary>
    public virtual double MeanSquaredSlope => double.PositiveInfinity;

    /// <summary>The operations that <see cref="LogTransform"/> takes.</summary>
    public virtual int TransformCost => 4;

    public virtual bool IsLogConcave => false;

    /// <summary>Whether <see cref="LogDensity"/> may be searched between the knots.</summary>
    public virtual bool IsSmooth => true;

    /// <summary>The constant of Bernstein's inequality for the upper or lower tail; 0 for a tail no heavier than the normal.</summary>
    public virtual double TailScale(bool upper) => 0;

    /// <summary>How far one draw alone can carry a sum, in a tail too heavy for <see cref="TailScale"/>.</summary>
    public virtual double LongestJump(bool upper, double tail) => 0;

    /// <summary>An interval that leaves at most <paramref name="tail"/> on either side.</summary>
    public abstract (double Low, double High) Range(double tail);

    /// <summary>The logarithm of the characteristic function of X - Mean, accurate relative to its own size.</summary>
    public abstract Complex LogTransform(double frequency);

    /// <summary>No less than the real part of <see cref="LogTransform"/> between two frequencies, 0 &lt;= from &lt;= to.</summary>
    public abstract double LogTransformCeiling(double from, double to);

    /// <summary><see cref="LogTransform"/> at 2 pi k / size, for k up to size / 2.</summary>
    public virtual Complex[] LogTransformTable(int size, WorkMeter meter)
    {
        var table = new Complex[size / 2 + 1];
        for (int k = 0; k < table.Length; k++)
        {
            meter.Spend(TransformCost);
            table[k] = LogTransform(2 * Math.PI * k / size);
        }

        return table;
    }

    /// <summary>A smooth discrete law continues its masses between the integers.</summary>
    public abstract double LogDensity(double x);

    /// <summary>The derivative of <see cref="LogDensity"/>, or 0 where a law does not know it, which only widens bounds.</summary>
    public virtual double LogDensitySlope(double x) => 0;

    /// <summary>Ascending points that resolve the density: every value of a law that is not smooth.</summary>
    public abstract double[] Knots();

    /// <summary>The number of entries that <see cref="Masses"/> has.</summary>
    public virtual double SupportSize => double.PositiveInfinity;

    /// <summary>The values of a discrete law in ascending order, but for tails below rounding error.</summary>
    public virtual IEnumerable<(long Value, double Mass)> Masses()
    {
        var (low, high) = Range(NegligibleTail);
        for (long value = (long)low; value <= high; value++)
        {
            yield return (value, Math.Exp(LogDensity(value)));
        }
    }

    /// <summary>The most that so many targets can lose: their prior if discrete.</summary>
    public double GreatestLossBits(long targets, LossMetric metric) =>
        IsDiscrete ? targets * PriorNats(metric) / Elementary.Ln2 : double.PositiveInfinity;

    public double PriorNats(LossMetric metric) => metric == LossMetric.Shannon ? Entropy : -LogPeak;

    public bool Equals(Law? other) =>
        ReferenceEquals(this, other) || (other is not null && hash == other.hash && Key == other.Key);

    public override bool Equals(object? obj) => Equals(obj as Law);

    public override int GetHashCode() => hash;

    protected static string KeyOf(char family, params double[] parameters)
    {
        byte[] bytes = new byte[8 * parameters.Length];
        Buffer.BlockCopy(parameters, 0, bytes, 0, bytes.Length);
        return family + Convert.ToBase64String(bytes);
    }

    /// <summary>A transform's modulus changes by at most one deviation per unit of frequency.</summary>
    protected double ModulusCeilingBySlope(double from, double to)
    {
        double slack = (to - from) / 2 * Math.Sqrt(Variance);
        return slack >= 1 ? 1 : Math.Exp(LogTransform((from + to) / 2).Real) + slack;
    }

    /// <summary>How near an interval of frequencies comes to a multiple of 2 pi, where a lattice law's transform revives.</summary>
    protected static double DistanceToPeriod(double from, double to)
    {
        double start = Math.Floor(from / (2 * Math.PI)) * 2 * Math.PI;
        return Math.Max(0, Math.Min(from - start, start + 2 * Math.PI - to));
    }
}
