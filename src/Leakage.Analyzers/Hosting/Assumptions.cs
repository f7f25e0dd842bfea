namespace Leakage.Analyzers.Hosting;

/// <summary>What a study's verdict rests on, in words.</summary>
internal static class Assumptions
{
    /// <summary>Those in doubt first, then set by set, then what the tracing took on trust.</summary>
    public static List<string> Of(ProjectReading reading, IEnumerable<Finding> findings, Func<int, string> placeOf)
    {
        string Doubt(Finding finding)
        {
            string place = finding.Site == Finding.NoSite ? "" : " at " + placeOf(finding.Site);
            return $"In doubt{place}: {finding.Message}";
        }

        var study = reading.Study;
        var slicesBySet = study.Executions.SelectMany(execution => execution.Slices).ToLookup(slice => slice.Set);
        var summedSets = study.Sets.Where(set => slicesBySet.Contains(set.Id));
        var noisy = study.Executions.GroupBy(execution => execution.Output.Noise).Where(same => same.Key is not null);
        return
        [
            .. findings.Where(finding => finding.Rule is RuleIds.InDoubt or RuleIds.Dependent).Select(Doubt),
            .. summedSets.Select(set => $"{People(set)} {Inputs(set, slicesBySet[set.Id])}"),
            .. study.IndependentQuantities.Select(pair => $"'{pair.First}' says nothing about '{pair.Second}'."),
            .. noisy.Select(same => Noise(same.Key!, same)),
            .. reading.Trusted,
        ];
    }

    private static string Noise(NoiseModel noise, IEnumerable<ExecutionModel> executions)
    {
        string times = noise.Draws == 1 ? "once" : $"{Words.Count(noise.Draws)} times";
        return $"Fresh {noise.Family} noise that nobody knows, with a standard deviation of {Words.Number(noise.StdDev, 6)}, "
            + $"is added to {Words.Names(executions.Select(execution => execution.Name))}. No such result is opened more than {times}.";
    }

    private static string People(SetModel set)
    {
        if (set.Roster is { } roster)
        {
            return $"'{set.Name}' is exactly the {Words.People(roster.People())} that {roster.File.Name} lists for it, "
                + "and the program's rows hold what its columns say.";
        }

        string bound = set.IsExact ? "exactly" : "at least";
        return $"'{set.Name}' has {bound} {Words.People(set.Count)}, the same ones each time, and nobody of another set.";
    }

    private static string Inputs(SetModel set, IEnumerable<Slice> slices)
    {
        if (set.IsAttacker)
        {
            return "The attacker knows their inputs.";
        }

        var plans = slices.Select(slice => slice.Inputs).FirstOfEach(plan => plan.Quantity.ToUpperInvariant());
        return string.Join(" ", plans.Select(Distribution));
    }

    private static string Distribution(InputPlan plan)
    {
        List<string> distributions = [.. plan.Cases.Select(input => input.Input.Describe()).Distinct()];
        return $"Their '{plan.Quantity}' follows {Words.List(distributions)}.";
    }
}
