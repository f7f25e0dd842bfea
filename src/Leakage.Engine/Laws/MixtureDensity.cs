using Leakage.Engine.Numerics;

namespace Leakage.Engine.Laws;

/// <summary>
/// The entropy and the peak of a continuous mixture. Each part is integrated in its own frame, with only the parts that
/// overlap it, so a part keeps its shape however narrow it is and however far from the others.
/// </summary>
internal sealed class MixtureDensity
{
    private const double Tail = 1e-16;

    /// <summary>Twelve Gauss points resolve a normal over a whole deviation.</summary>
    private static readonly double[] NormalKnots = [.. Points.Evenly(-8, 8, 16)];

    private readonly List<Frame> frames = [];

    private MixtureDensity() { }

    /// <summary>Null where the entropy would take more than <paramref name="maxWork"/> operations.</summary>
    /// <param name="parts">The parts.</param>
    /// <param name="offsets">Their offsets, in twice the precision.</param>
    /// <param name="maxWork">The limit.</param>
    /// <param name="meter">Is charged for the entropy.</param>
    public static MixtureDensity? Create(MixturePart[] parts, DoubleDouble[] offsets, double maxWork, WorkMeter meter)
    {
        var density = new MixtureDensity();
        var ranges = Array.ConvertAll(parts, part => part.Law.Range(Tail));
        double work = 0;
        for (int own = 0; own < parts.Length && work <= maxWork; own++)
        {
            var overlapping = new List<MixturePart>();
            for (int other = 0; other < parts.Length; other++)
            {
                double offset = (offsets[other] - offsets[own]).High / parts[own].Scale;
                var seen = parts[other] with { Offset = offset, Scale = parts[other].Scale / parts[own].Scale };
                if (
                    seen.ValueOf(ranges[other].High) > ranges[own].Low
                    && seen.ValueOf(ranges[other].Low) < ranges[own].High
                )
                {
                    overlapping.Add(seen);
                }
            }

            double[] knots = KnotsOf(parts[own].Law, overlapping);
            density.frames.Add(new Frame(parts[own], [.. overlapping], knots));
            work += parts.Length + (double)Quadrature.GaussPoints * knots.Length * overlapping.Count;
        }

        meter.Spend(work <= maxWork ? work : density.frames.Count * (double)parts.Length);
        return work <= maxWork ? density : null;
    }

    /// <summary>In nats: the mean over the parts of the mean of -ln(density) under each.</summary>
    public double Entropy() =>
        frames.Sum(frame => frame.Own.Weight * Quadrature.OfSmooth(frame.WeightedSurprise, frame.Knots));

    /// <summary>Where the density is highest, and its logarithm there.</summary>
    public Peak FindPeak()
    {
        var peaks = frames.Select(frame => frame.FindPeak());
        return peaks.OrderByDescending(peak => peak.Value).First();
    }

    private static double[] KnotsOf(Law law) => law is NormalLaw ? NormalKnots : law.Knots();

    /// <summary>A part's own knots, and between them those of the parts that they would not resolve.</summary>
    private static double[] KnotsOf(Law law, List<MixturePart> overlapping)
    {
        double[] own = KnotsOf(law);
        var finer = overlapping.Where(part => part.Scale < 0.5 || law is not NormalLaw || part.Law is not NormalLaw);
        var theirs = finer.SelectMany(part => KnotsOf(part.Law).Select(part.ValueOf));
        return Points.Ascending(own.Concat(theirs.Where(x => x > own[0] && x < own[own.Length - 1])));
    }

    /// <summary>The mixture as seen from one part: x is a draw from that part's law.</summary>
    private sealed record Frame(MixturePart Own, MixturePart[] Overlapping, double[] Knots)
    {
        public double WeightedSurprise(double x)
        {
            double density = Math.Exp(Own.Law.LogDensity(x));
            return density == 0 ? 0 : -density * LogDensity(x);
        }

        public Peak FindPeak()
        {
            var peak = Peak.Highest(LogDensity, Points.Ascending(Knots.Concat(Own.Law.Knots())), reach: 1, steps: 60);
            return peak with { At = Own.ValueOf(peak.At) };
        }

        private double LogDensity(double x) => Math.Log(MixturePart.Density(Overlapping, x)) - Math.Log(Own.Scale);
    }
}
