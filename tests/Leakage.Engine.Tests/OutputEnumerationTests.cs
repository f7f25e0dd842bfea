namespace Leakage.Engine.Tests;

/// <summary>Holds variances, histograms and noise against a plain listing of everybody's values.</summary>
public class OutputEnumerationTests
{
    private static readonly Output[] Statistics = [Output.Sum, Output.Variance, Output.Histogram];

    [Fact]
    public void Seeded_small_designs_agree_with_enumeration()
    {
        for (int seed = 0; seed < 150; seed++)
        {
            var design = Draw(new Random(seed), mostWeight: 1);
            var loss = design.ByEngine();

            Assert.True(loss.Method != LossMethod.Bounds, $"Seed {seed} gives {loss}.");
            Assert.True(Math.Abs(design.ByEnumeration() - loss.Bits) < 1e-6, $"Seed {seed} gives {loss}.");
        }
    }

    [Fact]
    public void Bounds_for_uneven_weights_hold_the_enumerated_loss()
    {
        for (int seed = 0; seed < 80; seed++)
        {
            var design = Draw(new Random(seed), mostWeight: 3);
            var loss = design.ByEngine();

            Assert.InRange(design.ByEnumeration(), loss.LowerBits - 1e-7, loss.UpperBits + 1e-7);
        }
    }

    [Theory]
    [InlineData(NoiseFamily.Normal, 0.3, 1)]
    [InlineData(NoiseFamily.Normal, 4, 2)]
    [InlineData(NoiseFamily.Laplace, 0.5, 1)]
    [InlineData(NoiseFamily.Laplace, 6, 1)]
    [InlineData(NoiseFamily.Laplace, 3, 2)]
    [InlineData(NoiseFamily.DiscreteLaplace, 0.7, 1)]
    [InlineData(NoiseFamily.DiscreteLaplace, 3, 2)]
    public void A_noisy_sum_of_votes_agrees_with_integration(NoiseFamily family, double stdDev, int draws)
    {
        foreach (var metric in Enum.GetValues<LossMetric>())
        {
            var output = Output.Sum.WithNoise(family, stdDev, draws);
            var loss = Loss.From(output, Input.Bernoulli(0.5), participants: 5, new Attack(metric, colluders: 2));
            double expected = ThreeFairVotes(family, stdDev, draws, metric);

            Assert.InRange(expected, loss.LowerBits * 0.999, loss.UpperBits * 1.001);
            Assert.True(draws > 1 || loss.Method != LossMethod.Bounds, $"{metric} gives {loss}.");
        }
    }

    /// <summary>Sums over a fine grid of the draws, which for integer noise is the integers.</summary>
    private static double ThreeFairVotes(NoiseFamily family, double stdDev, int draws, LossMetric metric)
    {
        double step = family == NoiseFamily.DiscreteLaplace ? 1 : 1.0 / (draws == 1 ? 512 : 8);
        double ratio = (stdDev * stdDev + 1 - Math.Sqrt(2 * stdDev * stdDev + 1)) / (stdDev * stdDev);
        double Mass(double noise) =>
            family switch
            {
                NoiseFamily.Normal => step
                    * Math.Exp(-noise * noise / (2 * stdDev * stdDev))
                    / (stdDev * Math.Sqrt(2 * Math.PI)),
                NoiseFamily.Laplace => step
                    * Math.Exp(-Math.Abs(noise) * Math.Sqrt(2) / stdDev)
                    / (stdDev * Math.Sqrt(2)),
                _ => (1 - ratio) / (1 + ratio) * Math.Pow(ratio, Math.Abs(noise)),
            };

        int reach = (int)((12 * stdDev + 12) / step);
        double offset = family == NoiseFamily.DiscreteLaplace ? 0 : step / 2;
        double[][] masses =
        [
            .. Enumerable
                .Range(-reach, 2 * reach)
                .Select(k => Array.ConvertAll([0, 1, 2, 3], sum => Mass(k * step + offset - sum))),
        ];
        double[][] secondDraws =
            draws == 1
                ?
                [
                    [1, 1, 1, 1],
                ]
                : masses;
        double total = 0;
        double information = 0;
        double guessed = 0;
        foreach (double[] first in masses)
        {
            foreach (double[] second in secondDraws)
            {
                double no = (first[0] * second[0] + 2 * first[1] * second[1] + first[2] * second[2]) / 8;
                double yes = (first[1] * second[1] + 2 * first[2] * second[2] + first[3] * second[3]) / 8;
                total += no + yes;
                guessed += Math.Max(no, yes);
                if (Math.Min(no, yes) > 0)
                {
                    information += no * Math.Log2(2 * no / (no + yes)) + yes * Math.Log2(2 * yes / (no + yes));
                }
            }
        }

        return metric == LossMetric.Shannon ? information / total : Math.Log2(2 * guessed / total);
    }

    private static SmallDesign Draw(Random random, int mostWeight)
    {
        int executions = random.Next(1, 4);
        int[] columns = [.. Enumerable.Range(1, (1 << executions) - 1).OrderBy(_ => random.Next()).Take(3)];
        var common = DrawTable(random);
        var groups = new List<SmallGroup>();
        foreach (int column in columns.Length == 1 ? [1, 1] : columns)
        {
            double[] weights =
            [
                .. Enumerable
                    .Range(0, executions)
                    .Select(row => (double)((column >> row) & 1) * random.Next(1, mostWeight + 1)),
            ];
            var table = random.Next(3) == 0 || columns.Length == 1 ? DrawTable(random) : common;
            groups.Add(new SmallGroup(table, groups.Count == 0 ? random.Next(2, 4) : random.Next(1, 3), weights));
        }

        Output[] outputs =
        [
            .. Enumerable.Range(0, executions).Select(row => Statistics[random.Next(row == 0 ? 1 : 0, 3)]),
        ];
        var attack = new Attack((LossMetric)random.Next(2), targets: random.Next(1, 3), colluders: random.Next(3) / 2);
        return new SmallDesign(outputs, groups, attack);
    }

    private static (long Value, double Mass)[] DrawTable(Random random)
    {
        long[] values = [.. Enumerable.Range(-2, 8).OrderBy(_ => random.Next()).Take(random.Next(2, 5))];
        double[] masses = Array.ConvertAll(values, _ => 0.1 + random.NextDouble());
        return [.. values.Zip(masses, (value, mass) => (value, mass / masses.Sum()))];
    }

    private sealed record SmallGroup((long Value, double Mass)[] Table, int Size, double[] Weights);

    /// <summary>The targets are the first people of the first group.</summary>
    private sealed record SmallDesign(Output[] Outputs, List<SmallGroup> Groups, Attack Attack)
    {
        public Loss ByEngine()
        {
            var cohorts = Groups.Select(group => new Cohort(
                Input.Categorical(
                    [.. group.Table.Select(point => point.Value)],
                    [.. group.Table.Select(point => point.Mass)]
                ),
                group.Size,
                group.Weights
            ));
            return Loss.OfEachFrom(Outputs, cohorts, Attack)[0];
        }

        public double ByEnumeration()
        {
            List<SmallGroup> people = [.. Groups.SelectMany(group => Enumerable.Repeat(group, group.Size))];
            if (Attack.Colluders == 0)
            {
                return LossAmong(people);
            }

            var others = Enumerable.Range(Attack.Targets, people.Count - Attack.Targets);
            return others.Max(colluder => LossAmong([.. people.Where((_, person) => person != colluder)]));
        }

        private static double Entropy(IEnumerable<double> masses) => masses.Sum(mass => -mass * Math.Log2(mass));

        private double LossAmong(List<SmallGroup> people)
        {
            IEnumerable<(long[] Values, double Mass)> worlds = [([], 1)];
            foreach (var person in people)
            {
                worlds = worlds.SelectMany(world =>
                    person.Table.Select(point => ((long[])[.. world.Values, point.Value], world.Mass * point.Mass))
                );
            }

            var joint = worlds
                .GroupBy(world =>
                    (Seen: Opened(people, world.Values), Secret: string.Join(' ', world.Values.Take(Attack.Targets)))
                )
                .Select(alike => (alike.Key.Seen, alike.Key.Secret, Mass: alike.Sum(world => world.Mass)))
                .ToList();
            var seen = joint.GroupBy(cell => cell.Seen, cell => cell.Mass).ToList();
            var prior = joint.GroupBy(cell => cell.Secret, cell => cell.Mass).Select(masses => masses.Sum()).ToList();
            return Attack.Metric == LossMetric.Shannon
                ? Entropy(prior)
                    + Entropy(seen.Select(masses => masses.Sum()))
                    - Entropy(joint.Select(cell => cell.Mass))
                : Math.Log2(seen.Sum(masses => masses.Max()) / prior.Max());
        }

        private string Opened(List<SmallGroup> people, long[] values) =>
            string.Join('|', Outputs.Select((output, row) => Opened(output, row, people, values)));

        private static string Opened(Output output, int row, List<SmallGroup> people, long[] values)
        {
            var present = Enumerable.Range(0, people.Count).Where(person => people[person].Weights[row] != 0);
            long[] given = [.. present.Select(person => (long)people[person].Weights[row] * values[person]).Order()];
            if (output == Output.Histogram)
            {
                return string.Join(' ', given);
            }

            return output == Output.Sum ? $"{given.Sum()}" : $"{given.Sum()} {given.Sum(value => value * value)}";
        }
    }
}
