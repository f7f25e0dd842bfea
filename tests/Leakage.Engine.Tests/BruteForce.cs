namespace Leakage.Engine.Tests;

/// <summary>A discrete cohort in plain numbers.</summary>
internal sealed record Plain(long[] Values, double[] Masses, int Size, int[] Weights)
{
    public Cohort ToCohort() =>
        new(Input.Categorical(Values, Masses), Size, [.. Weights.Select(weight => (double)weight)]);

    public override string ToString() =>
        $"{Size} x [{string.Join(',', Weights)}] of [{string.Join(',', Values)}] at [{string.Join(',', Masses)}]";
}

/// <summary>Losses straight from their definitions, person by person, on the joint masses of the targets' inputs and the outputs.</summary>
internal static class BruteForce
{
    public static double Loss(Plain[] cohorts, int own, LossMetric metric, int targets = 1, int colluders = 0)
    {
        targets = Math.Min(targets, cohorts[own].Size);
        int[] sizes = [.. cohorts.Select((cohort, i) => cohort.Size - (i == own ? targets : 0))];
        return Worst(colluders, 0);

        double Worst(int left, int from)
        {
            double worst =
                left == 0 || sizes.Skip(from).All(size => size == 0) ? Among(cohorts, sizes, own, targets, metric) : 0;
            for (int i = from; i < sizes.Length && left > 0; i++)
            {
                if (sizes[i] > 0)
                {
                    sizes[i]--;
                    worst = Math.Max(worst, Worst(left - 1, i));
                    sizes[i]++;
                }
            }

            return worst;
        }
    }

    public static double Entropy(IEnumerable<double> masses) => -masses.Sum(mass => mass * Math.Log2(mass));

    private static double Among(Plain[] cohorts, int[] sizes, int own, int targets, LossMetric metric)
    {
        var noise = new Dictionary<Int128, double> { [0] = 1 };
        foreach (var cohort in cohorts.SelectMany((cohort, i) => Enumerable.Repeat(cohort, sizes[i])))
        {
            var next = new Dictionary<Int128, double>();
            var step = Pack(cohort);
            foreach (var (outputs, mass) in noise)
            {
                for (int k = 0; k < cohort.Values.Length; k++)
                {
                    var key = outputs + step * cohort.Values[k];
                    next[key] = next.GetValueOrDefault(key) + mass * cohort.Masses[k];
                }
            }

            noise = next;
        }

        var target = cohorts[own];
        List<(long Sum, double Mass)> inputs = [(0, 1)];
        for (int i = 0; i < targets; i++)
        {
            inputs =
            [
                .. inputs.SelectMany(known =>
                    target.Values.Select((value, k) => (known.Sum + value, known.Mass * target.Masses[k]))
                ),
            ];
        }

        var shift = Pack(target);
        var joint = inputs
            .SelectMany(input =>
                noise.Select(pair => (Outputs: pair.Key + shift * input.Sum, Mass: pair.Value * input.Mass))
            )
            .ToLookup(cell => cell.Outputs, cell => cell.Mass);
        return metric == LossMetric.Shannon
            ? Entropy(inputs.Select(input => input.Mass))
                + Entropy(joint.Select(cells => cells.Sum()))
                - Entropy(joint.SelectMany(cells => cells))
            : Math.Log2(joint.Sum(cells => cells.Max()) / inputs.Max(input => input.Mass));
    }

    /// <summary>Outputs side by side in one integer, far enough apart never to carry.</summary>
    private static Int128 Pack(Plain cohort) =>
        cohort.Weights.Aggregate(Int128.Zero, (packed, weight) => packed * 1_000_003 + weight);
}
