using Leakage.Engine;

namespace PaperFigures;

/// <summary>The figures of the paper's sections on one execution.</summary>
internal static class SingleExecution
{
    private const string Spectators = "spectators";
    private const string LossAxis = "loss (bits)";
    private const string PercentAxis = "loss (%)";
    private const string KeptAxis = "entropy kept (bits)";
    private const string ValueAxis = "the target's input for twae, the attacker's for awae";
    private const double SalarySigmaSquared = 0.145542;

    private static readonly int[] Counts = [.. Enumerable.Range(1, 32)];
    private static readonly int[] Parameters = [4, 8, 16, 32, 64, 128];
    private static readonly int[] SixteenValues = [.. Enumerable.Range(0, 16)];
    private static readonly Input Sixteen = Input.Uniform(0, 15);
    private static readonly Input Salary = Input.LogNormal(1.6702, SalarySigmaSquared);

    // Three groups whose standard deviations are 10% apart.
    private static readonly double[] Deviations = [2, 2.2, 1.8];

    public static IEnumerable<Chart> Charts() =>
        [
            ShannonByValue(),
            .. Family("Poisson", Parameters.Select(rate => ($"λ = {rate}", Input.Poisson(rate)))),
            .. Family("Uniform", Parameters.Select(half => ($"N = {2 * half}", Input.Uniform(0, 2 * half - 1)))),
            .. Family("Normal", Parameters.Select(square => ($"σ² = {square}", Input.Normal(0, Math.Sqrt(square))))),
            .. Family("Log-normal salaries", [("μ = 1.6702, σ² = 0.145542", Salary)]),
            DiscreteAndContinuous(),
            MinEntropyByValue(),
            BothMetrics(),
            KnownGroups(LossAxis, loss => loss.Bits),
            KnownGroups(PercentAxis, loss => loss.Percent!.Value),
            UnknownGroups(),
        ];

    private static Chart ShannonByValue()
    {
        var chart = new Chart(
            "The target's and the attacker's weighted average entropy (twae, awae) for U(0, 15)",
            ValueAxis,
            KeptAxis
        );
        for (int count = 1; count <= 3; count++)
        {
            chart.AddLine($"twae, {count} spectators", SixteenValues, value =>
                WeightedEntropy.Twae(Sixteen, count, value)
            );
        }

        AddAwae(chart, mostSpectators: 3, LossMetric.Shannon);
        return chart;
    }

    private static Chart MinEntropyByValue()
    {
        var chart = new Chart("Min-entropy awae for U(0, 15)", ValueAxis, KeptAxis);
        AddAwae(chart, mostSpectators: 5, LossMetric.MinEntropy);
        return chart;
    }

    private static Chart[] Family(string family, IEnumerable<(string Name, Input Input)> inputs)
    {
        Chart Draw(string what, string axis, Func<Loss, double> figure)
        {
            var chart = new Chart($"{family}: {what}", Spectators, axis);
            foreach (var (name, input) in inputs)
            {
                chart.AddLine(name, Counts, count => figure(Loss.Of(input, count + 1)));
            }

            return chart;
        }

        return
        [
            Draw("entropy afterwards", KeptAxis, loss => loss.PriorBits - loss.Bits),
            Draw("absolute loss", LossAxis, loss => loss.Bits),
            Draw("relative loss", PercentAxis, loss => loss.Percent!.Value),
        ];
    }

    private static Chart DiscreteAndContinuous()
    {
        var chart = new Chart("Discrete and continuous inputs lose alike", Spectators, LossAxis);
        AddLoss(chart, "Poisson(4)", Input.Poisson(4));
        AddLoss(chart, "U(0, 7)", Input.Uniform(0, 7));
        AddLoss(chart, "N(0, 4)", Input.Normal(0, 2));
        AddLoss(chart, "salaries", Salary);
        chart.AddLine("salaries, Fenton-Wilkinson", Counts, count =>
            FentonWilkinson.LossBits(SalarySigmaSquared, count)
        );
        return chart;
    }

    private static Chart BothMetrics()
    {
        var chart = new Chart("Min-entropy and Shannon loss for Poisson inputs", Spectators, LossAxis);
        AddLoss(chart, "Shannon, λ = 4", Input.Poisson(4));
        foreach (int rate in Parameters.Skip(1))
        {
            AddLoss(chart, $"min-entropy, λ = {rate}", Input.Poisson(rate), LossMetric.MinEntropy);
        }

        return chart;
    }

    private static Chart KnownGroups(string axis, Func<Loss, double> figure)
    {
        var counts = Counts.Where(count => count % Deviations.Length == 0);
        var chart = new Chart("Three equal groups ±10% apart, identities known", Spectators, axis);
        foreach (double deviation in Deviations)
        {
            chart.AddLine($"target's σ = {deviation}", counts, count => figure(LossAmongGroups(deviation, count)));
        }

        return chart;
    }

    private static Loss LossAmongGroups(double targetDeviation, int spectators)
    {
        int groupSize = spectators / Deviations.Length;
        var target = new Cohort(Input.Normal(0, targetDeviation), 1);
        var groups = Deviations.Select(deviation => new Cohort(Input.Normal(0, deviation), groupSize));
        return Loss.OfEach([target, .. groups])[0];
    }

    private static Chart UnknownGroups()
    {
        var mixture = Input.Mixture([.. Deviations.Select(deviation => (1.0, Input.Normal(0, deviation)))]);
        var chart = new Chart("Groups ±10% apart, identities unknown", Spectators, LossAxis);
        AddLoss(chart, "mixture", mixture);
        AddLoss(chart, "one group", Input.Normal(0, 2));
        return chart;
    }

    private static void AddLoss(Chart chart, string name, Input input, LossMetric metric = LossMetric.Shannon) =>
        chart.AddLine(name, Counts, count => Loss.Of(input, count + 1, new Attack(metric)).Bits);

    // The attacker's own input makes no difference, so these lines are level.
    private static void AddAwae(Chart chart, int mostSpectators, LossMetric metric)
    {
        for (int count = 1; count <= mostSpectators; count++)
        {
            double kept = WeightedEntropy.Awae(Sixteen, count, metric);
            chart.AddLine($"awae, {count} spectators", SixteenValues, _ => kept);
        }
    }
}
