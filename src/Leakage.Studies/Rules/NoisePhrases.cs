using System.Globalization;
using Leakage.Studies.Advising;
using Leakage.Studies.Cohorts;
using Leakage.Studies.Findings;

namespace Leakage.Studies.Rules;

/// <summary>Adds the least noise that passes to LEAK001, LEAK002 and LEAK003.</summary>
internal static class NoisePhrases
{
    public static bool AppliesTo(Finding finding) =>
        finding.Rule is RuleIds.OverBudgetAlone or RuleIds.OverBudgetTogether or RuleIds.Disclosed;

    public static Finding AddTo(Finding finding, NoiseCure cure, Population population)
    {
        string each = cure.Executions.Length > 1 ? "each of " : "";
        string figure = cure.Noise.StdDev.ToString("G12", CultureInfo.InvariantCulture);
        return finding with
        {
            Message =
                $"{finding.Message} If more people cannot be had, it passes with noise added to "
                + $"{each}{population.Names(cure.Executions)}: {cure.Noise.ToAttribute()}.",
            Properties = [.. finding.Properties, (PropertyNames.RequiredNoise, figure)],
        };
    }
}
