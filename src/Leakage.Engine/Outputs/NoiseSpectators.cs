using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Outputs;

/// <summary>
/// Rewrites noisy sums as plain ones: each draw is an execution of its own, with its noise as one more spectator. Where
/// that cannot be done exactly, the result tells either more than the outputs do or less, as asked.
/// </summary>
internal sealed class NoiseSpectators
{
    /// <summary>Further draws are dropped from the design that tells less, and lose their noise in the one that tells more.</summary>
    private const int MaxDraws = 32;
    private const double MaxEntries = 200_000;

    /// <summary>
    /// Normal noise on a lattice, plus continuous normal noise of this variance in steps, is continuous normal noise. And
    /// rounding continuous noise at random, with this variance, gives noise on the lattice. Both hold to within 1e-14
    /// (Peikert, "An Efficient and Parallel Gaussian Sampler for Lattices", 2010, theorem 3.1).
    /// </summary>
    private const double SmoothingVariance = 2.25;

    /// <summary>Wider noise, in steps, is narrowed or dropped, since a double no longer counts its values.</summary>
    private const double MaxSteps = 1e12;
    private const double MaxRefinement = 1e6;

    private readonly OutputDesign design;
    private readonly bool tellsMore;
    private readonly List<(int Row, double Weight)>[] entries;
    private readonly List<SparseCohort> noises = [];
    private readonly List<int> executionOfRow = [];
    private readonly int mostDraws;
    private readonly double stepsPerDeviation;

    /// <param name="design">Its outputs are all sums.</param>
    /// <param name="tellsMore">Which way to err.</param>
    public NoiseSpectators(OutputDesign design, bool tellsMore)
    {
        this.design = design;
        this.tellsMore = tellsMore;
        entries = Array.ConvertAll(design.Cohorts, _ => new List<(int, double)>());
        var byExecution = design.EntriesByExecution();
        double size = design.Cohorts.Sum(cohort => (double)cohort.Executions.Length);
        mostDraws = (int)Elementary.Clamp(Math.Min(MaxEntries / size, 512.0 / byExecution.Count), 1, MaxDraws);

        // The two designs differ by about 4.5 over the square of this, which must be within the promised error.
        // More than three executions fit no grid, and a coarse lattice makes their bounds quicker.
        stepsPerDeviation = byExecution.Count switch
        {
            1 => 100,
            <= 3 => 32,
            _ => 4,
        };
        foreach (var members in byExecution.OrderBy(members => members.Key))
        {
            AddExecution(members.Key, [.. members]);
        }
    }

    /// <summary>Whether it tells just what the outputs do.</summary>
    public bool IsExact { get; private set; } = true;

    /// <summary>For each plain sum, the execution that it is a draw of.</summary>
    public int[] ExecutionOfRow => [.. executionOfRow];

    /// <summary>The people in their order, and then the noise.</summary>
    /// <param name="pieces">Normal noise is cut into so many people, so that colluders among them gain nothing.</param>
    public SparseCohort[] Cohorts(long pieces)
    {
        var people = design.Cohorts.Select(
            (cohort, index) =>
                cohort with
                {
                    Executions = [.. entries[index].Select(entry => entry.Row)],
                    Weights = [.. entries[index].Select(entry => entry.Weight)],
                }
        );
        return [.. people, .. noises.Select(noise => noise.Input.Law is NormalLaw ? Cut(noise, pieces) : noise)];
    }

    private static SparseCohort Cut(SparseCohort noise, long pieces) =>
        noise with
        {
            Input = new Input(NormalLaw.Standard, 0, noise.Input.Scale / Math.Sqrt(pieces)),
            Size = pieces,
        };

    private static Rational CommonDivisor(IEnumerable<Rational> fractions)
    {
        var distinct = fractions.Distinct().ToList();
        var numerator = distinct.Aggregate(System.Numerics.BigInteger.Zero, (divisor, fraction) =>
            System.Numerics.BigInteger.GreatestCommonDivisor(divisor, fraction.Numerator)
        );
        return new Rational(numerator, Rational.CommonDenominator(distinct));
    }

    private void AddExecution(int execution, OutputDesign.Entry[] members)
    {
        if (design.Outputs[execution].Noise is not { } noise)
        {
            AddRow(execution, members);
            return;
        }

        var spectators = SpectatorsFor(noise, ref members);
        bool hasTooManyDraws = noise.SeparateDraws > mostDraws;
        IsExact &= spectators is not null && !hasTooManyDraws;
        if (tellsMore && (spectators is null || hasTooManyDraws))
        {
            AddRow(execution, members);
            return;
        }

        for (int draw = 0; spectators is not null && draw < Math.Min(noise.SeparateDraws, mostDraws); draw++)
        {
            int row = AddRow(execution, members);

            // Nobody asks what noise loses, and a boundless budget keeps the solvers' work away from it.
            noises.AddRange(spectators.Select(input => new SparseCohort(input, 1, [row], [1], BudgetBits: 1e100)));
        }
    }

    private int AddRow(int execution, OutputDesign.Entry[] members)
    {
        int row = executionOfRow.Count;
        executionOfRow.Add(execution);
        foreach (var member in members)
        {
            entries[member.Cohort].Add((row, member.Weight));
        }

        return row;
    }

    /// <summary>What adds up to one draw. Null where the noise fits no lattice.</summary>
    private Input[]? SpectatorsFor(AddedNoise noise, ref OutputDesign.Entry[] members)
    {
        if (noise.Family == NoiseFamily.DiscreteLaplace)
        {
            return noise.StdDev is >= 1e-6 and <= MaxSteps
                ? [new Input(new DiscreteLaplaceLaw(noise.Decay), 0, 1)]
                : null;
        }

        if (design.IsDiscrete)
        {
            IsExact = false;
            return OnLattice(noise, ref members);
        }

        return noise.Family == NoiseFamily.Normal
            ? [new Input(NormalLaw.Standard, 0, noise.SeparateStdDev)]
            : [new Input(LaplaceLaw.Standard, 0, 1 / noise.Decay)];
    }

    /// <summary>
    /// Continuous noise on a sum of integers, as noise on a lattice that refines the sum's own. Laplace noise is its discrete
    /// form plus something independent, so that tells more; rounded down, it is the discrete form plus a coin, and tells less.
    /// </summary>
    private Input[]? OnLattice(AddedNoise noise, ref OutputDesign.Entry[] members)
    {
        var unit = CommonDivisor(members.Select(member => Rational.Meant(member.Weight)));
        var inverse = new Rational(unit.Denominator, unit.Numerator);
        double[] wholes = Array.ConvertAll(members, member => (Rational.Meant(member.Weight) * inverse).ToDouble());
        double[] gains = [.. members.Select((member, i) => wholes[i] * design.Cohorts[member.Cohort].Input.Scale)];
        if (!Array.TrueForAll(gains, gain => Elementary.IsExactInteger(gain * MaxRefinement)))
        {
            return null;
        }

        double spacing = Elementary.Gcd(gains);
        double deviation = noise.SeparateStdDev / unit.ToDouble() / spacing;
        double refinement = Math.Ceiling(stepsPerDeviation / deviation);
        if (refinement > MaxRefinement || (deviation > MaxSteps && !tellsMore))
        {
            return null;
        }

        members = [.. members.Select((member, i) => member with { Weight = wholes[i] * refinement })];
        deviation = Math.Min(MaxSteps, deviation * refinement);
        if (noise.Family == NoiseFamily.Normal)
        {
            double variance = deviation * deviation + (tellsMore ? -SmoothingVariance : SmoothingVariance);
            return [new Input(new DiscreteNormalLaw(Math.Sqrt(variance)), 0, spacing)];
        }

        var discrete = new Input(new DiscreteLaplaceLaw(Math.Sqrt(2) / deviation), 0, spacing);
        return tellsMore ? [discrete] : [discrete, new Input(CategoricalLaw.Coin, 0, spacing)];
    }
}
