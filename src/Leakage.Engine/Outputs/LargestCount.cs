using System.Numerics;
using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Outputs;

/// <summary>
/// The min-entropy loss from a tally, where the best guess is the value with the largest count M. The counts are independent
/// Poisson variables, given that they add up to n. So P(M &lt;= m) is one coefficient of the product of their transforms, each
/// cut off at m, over the same coefficient without the cut.
/// </summary>
internal sealed class LargestCount
{
    private const double Tail = 1e-15;
    private const double MaxWork = 1e8;

    /// <summary>Small tallies get every frequency. For large ones the rest adds less than <see cref="ErrorBits"/>.</summary>
    private const int MaxFrequencies = 600;
    private const double ErrorBits = 2e-7;

    private readonly long people;
    private readonly double period;

    /// <summary>M is almost never outside these.</summary>
    private readonly long least;
    private readonly long most;

    /// <summary>The values that can have the largest count.</summary>
    private readonly EqualValues[] contenders;

    private LargestCount(EqualValues[] values, long people)
    {
        this.people = people;
        var (low, high) = new PoissonLaw(people).Range(Tail);
        period = high - low + 1;
        least = (long)values.Max(equal => RangeOf(equal).Low);
        most = Math.Min(people, (long)values.Max(equal => RangeOf(equal).High));
        contenders = Array.FindAll(values, equal => RangeOf(equal).High >= least);
    }

    private int Frequencies => (int)Math.Min(MaxFrequencies, (period - 1) / 2);

    /// <summary>Null where it takes too much work.</summary>
    public static LossEstimate? Loss(EqualValues[] values, long people, long targets, WorkMeter meter)
    {
        var largest = new LargestCount(values, people);
        if (targets == 1 && largest.contenders is [{ Count: 1 }])
        {
            // The likeliest value wins every tally, so no tally changes the guess.
            return LossEstimate.Around(0, 1e-12, LossMethod.Convolution);
        }

        double work = (largest.Frequencies + 1.0) * (largest.most - largest.least + 1) * largest.contenders.Length;
        if (work > MaxWork / 4 || targets > 1000)
        {
            return null;
        }

        return largest.LossOf(targets, values.Max(equal => equal.Mass), largest.Masses(meter));
    }

    private static Complex Power(Complex value, double exponent)
    {
        if (exponent > 64)
        {
            return value == Complex.Zero ? 0 : Complex.Exp(exponent * Complex.Log(value));
        }

        var power = value;
        for (int factor = 1; factor < exponent; factor++)
        {
            power *= value;
        }

        return power;
    }

    private (double Low, double High) RangeOf(EqualValues equal) =>
        new PoissonLaw(people * equal.Mass).Range(Tail / equal.Count);

    /// <summary>
    /// Guessing the tally's mode for all t targets succeeds with M (M - 1) ... / (n (n - 1) ...), and no guess does better
    /// than M M ... / (n (n - 1) ...). For one target the two are the same.
    /// </summary>
    private LossEstimate LossOf(long targets, double greatestMass, double[] masses)
    {
        double lower = 0;
        double upper = 0;
        for (int index = 0; index < masses.Length; index++)
        {
            double count = least + index;
            double byMode = 1;
            double atBest = 1;
            for (long guessed = 0; guessed < targets; guessed++)
            {
                double expected = (people - guessed) * greatestMass;
                byMode *= Math.Max(0, count - guessed) / expected;
                atBest *= count / expected;
            }

            lower += masses[index] * byMode;
            upper += masses[index] * atBest;
        }

        if (targets == 1)
        {
            return Estimates.FromNats(Math.Log(upper), ErrorBits, LossMethod.Convolution);
        }

        // Many targets magnify the rounding errors of the far tail beyond use.
        double magnification = Math.Pow(most / ((people - targets + 1) * greatestMass), targets);
        double slack = ErrorBits * magnification;
        if (!Elementary.IsFinite(slack + upper))
        {
            return Estimates.Between(0, double.PositiveInfinity);
        }

        return Estimates.Between(Math.Log(Math.Max(1, lower - slack), 2), Math.Log(Math.Max(1, upper + slack), 2));
    }

    /// <summary>P(M = m), from the least m to the most.</summary>
    private double[] Masses(WorkMeter meter)
    {
        double[][] poisson = Array.ConvertAll(contenders, PoissonMasses);
        double[] atMost = new double[most - least + 1];
        for (int k = 0; k <= Frequencies; k++)
        {
            meter.Spend(atMost.Length * contenders.Length);
            var products = ProductsAt(2 * Math.PI * k / period, poisson);
            for (int index = 0; index < atMost.Length; index++)
            {
                atMost[index] += (k == 0 ? 1 : 2) * products[index].Real;
            }
        }

        if (period % 2 == 0 && period / 2 <= MaxFrequencies)
        {
            var products = ProductsAt(Math.PI, poisson);
            atMost = [.. atMost.Select((sum, index) => sum + products[index].Real)];
        }

        double whole = atMost[atMost.Length - 1];
        return [.. atMost.Select((sum, index) => (sum - (index == 0 ? 0 : atMost[index - 1])) / whole)];
    }

    /// <summary>Of the counts from the least m to the most.</summary>
    private double[] PoissonMasses(EqualValues equal)
    {
        var law = new PoissonLaw(people * equal.Mass);
        return
        [
            .. Enumerable.Range(0, (int)(most - least + 1)).Select(index => Math.Exp(law.LogDensity(least + index))),
        ];
    }

    /// <summary>
    /// For each m, the transform of the counts' total less n, with every count at most m. A cut transform is the whole one
    /// less its terms above m. Each is taken about its own mean, and the means add up to n.
    /// </summary>
    private Complex[] ProductsAt(double frequency, double[][] poisson)
    {
        var perUnitRate = new PoissonLaw(1).LogTransform(frequency);
        double others = people * Math.Max(0, 1 - contenders.Sum(equal => equal.Mass * equal.Count));
        Complex[] products = [.. Enumerable.Repeat(Complex.Exp(others * perUnitRate), poisson[0].Length)];
        var stepDown = Complex.FromPolarCoordinates(1, -frequency);
        for (int contender = 0; contender < contenders.Length; contender++)
        {
            double rate = people * contenders[contender].Mass;
            var cut = Complex.Exp(rate * perUnitRate);
            var phase = Complex.FromPolarCoordinates(1, frequency * (most - rate));
            for (int index = products.Length - 1; index >= 0; index--)
            {
                products[index] *= Power(cut, contenders[contender].Count);
                cut -= poisson[contender][index] * phase;
                phase *= stepDown;
            }
        }

        return products;
    }
}
