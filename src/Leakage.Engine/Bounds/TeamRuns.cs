using Leakage.Engine.Laws;

namespace Leakage.Engine.Bounds;

/// <summary>One person of a team: the law of their input, and whether it falls as the team moves along its route.</summary>
internal readonly record struct Member(Law Law, bool IsReversed);

/// <summary>
/// Cuts the distribution of a team's position into runs: stretches of consecutive positions that are equally likely, as
/// a histogram is cut into horizontal slices. The result is G(m), the chance that the run holds both the true position
/// and the one m steps on. It is given at the multiples of a stride.
/// </summary>
internal sealed class TeamRuns(long stride, int points, WorkMeter meter)
{
    private const double MaxListingWork = 1.5e6;
    private const int MaxListedValues = 1 << 17;

    private readonly Dictionary<Member, int> numbers = [];
    private readonly Dictionary<Member[], double[]> known = new(new SameMembers());

    public long Stride => stride;

    /// <summary>Runs of the integers in a law's likely range, at no more than 128 lengths.</summary>
    public static TeamRuns For(Law law, WorkMeter meter)
    {
        var (low, high) = law.Range(1e-6);
        double values = high - low + 1;
        double stride = Math.Ceiling(values / 128);
        return new TeamRuns((long)stride, (int)(values / stride) + 2, meter);
    }

    public double[] Overlaps(IEnumerable<Member> team)
    {
        Member[] members = [.. team.OrderBy(NumberOf)];
        if (!known.TryGetValue(members, out double[]? overlaps))
        {
            overlaps = Compute(members);
            known[members] = overlaps;
        }

        return overlaps;
    }

    /// <summary>The masses of consecutive values in the order of the route. Leaving out the unlikely ones only shortens runs.</summary>
    private static double[] Histogram(Member member)
    {
        var (low, high) = member.Law.Range(1e-6);
        if (high - low >= MaxListedValues)
        {
            return [];
        }

        var masses = Enumerable.Range(0, (int)(high - low) + 1).Select(i => Math.Exp(member.Law.LogDensity(low + i)));
        return [.. member.IsReversed ? masses.Reverse() : masses];
    }

    private int NumberOf(Member member)
    {
        if (!numbers.TryGetValue(member, out int number))
        {
            number = numbers.Count;
            numbers[member] = number;
        }

        return number;
    }

    private double[] Compute(Member[] members)
    {
        double[] overlaps = new double[points];
        if (members is [{ Law: UniformLaw uniform }])
        {
            AddRun(overlaps, uniform.SupportSize, 1 / uniform.SupportSize);
            return overlaps;
        }

        double work = members.Aggregate(0.5, (product, member) => product * 2 * Values(member.Law));
        if (
            members.Length == 1
            || (work <= MaxListingWork && !Array.TrueForAll(members, member => member.Law is UniformLaw))
        )
        {
            double[][] histograms = Array.ConvertAll(members, Histogram);
            AddLines(overlaps, histograms[0], histograms, 1);
            return overlaps;
        }

        // If each half is told its own run, the team can move as far as both can.
        double[] first = Overlaps(members.Where((_, i) => i % 2 == 0));
        double[] second = Overlaps(members.Where((_, i) => i % 2 == 1));
        return [.. first.Zip(second, (a, b) => a * b)];

        static double Values(Law law) => law.Range(1e-6).High - law.Range(1e-6).Low + 1;
    }

    /// <summary>Multiplies a line of masses by the histograms from <paramref name="next"/> on, at every offset.</summary>
    private void AddLines(double[] overlaps, double[] line, double[][] histograms, int next)
    {
        meter.Spend(2 + line.Length / 4.0);
        if (next == histograms.Length)
        {
            AddSlices(overlaps, line);
            return;
        }

        double[] other = histograms[next];
        for (int offset = 1 - line.Length; offset < other.Length; offset++)
        {
            int from = Math.Max(0, -offset);
            double[] product = new double[Math.Min(line.Length, other.Length - offset) - from];
            for (int i = 0; i < product.Length; i++)
            {
                product[i] = line[from + i] * other[from + i + offset];
            }

            if (product.Length > 1)
            {
                AddLines(overlaps, product, histograms, next + 1);
            }
        }
    }

    /// <summary>One sweep, with a stack of the slices that have begun and not yet ended, lowest first.</summary>
    private void AddSlices(double[] overlaps, double[] line)
    {
        var open = new Stack<(int Start, double Top)>();
        for (int position = 0; position <= line.Length; position++)
        {
            double height = position < line.Length ? line[position] : 0;
            int start = position;
            while (open.Count > 0 && open.Peek().Top > height)
            {
                var slice = open.Pop();
                double bottom = Math.Max(height, open.Count > 0 ? open.Peek().Top : 0);
                AddRun(overlaps, position - slice.Start, slice.Top - bottom);
                start = slice.Start;
            }

            open.Push((start, height));
        }
    }

    private void AddRun(double[] overlaps, double length, double massOfEach)
    {
        for (int point = 0; point < overlaps.Length && point * stride < length; point++)
        {
            overlaps[point] += massOfEach * (length - point * stride);
        }
    }

    private sealed class SameMembers : IEqualityComparer<Member[]>
    {
        public bool Equals(Member[]? x, Member[]? y) => x!.SequenceEqual(y!);

        public int GetHashCode(Member[] obj) =>
            obj.Aggregate(0, (hash, member) => unchecked(31 * hash + member.GetHashCode()));
    }
}
