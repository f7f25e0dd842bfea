using Leakage.Studies.Advising;
using Leakage.Studies.Cohorts;
using Leakage.Studies.Common;
using Leakage.Studies.Findings;

namespace Leakage.Studies.Rules;

/// <summary>Ends the findings about a table with what to withhold, since its publisher cannot recruit people.</summary>
internal sealed class WithholdingPhrases(Population population, WithholdingPlan plan, MinimumSizeCure? minimumSize)
{
    private const int MostNamed = 4;

    public static bool AppliesTo(Finding finding) =>
        finding.Rule
            is RuleIds.OverBudgetAlone
                or RuleIds.OverBudgetTogether
                or RuleIds.Disclosed
                or RuleIds.Unproven
                or RuleIds.Limit;

    public Finding AddTo(Finding finding)
    {
        string message = $"{finding.Message} {DescribePlan()}";
        if (minimumSize is null)
        {
            return finding with { Message = message };
        }

        string also = plan.Status == PlanStatus.Found ? "also " : "";
        return finding with
        {
            Message = $"{message} It {also}passes with MinimumSize = {Words.Count(minimumSize.Size)}.",
            MinimumSizeEdits = [.. minimumSize.Sites.Select(site => (site, minimumSize.Size))],
        };
    }

    private string DescribePlan()
    {
        if (plan.Status == PlanStatus.Deferred)
        {
            return "Build the project to learn which cells to withhold.";
        }

        if (plan.Status == PlanStatus.Impossible)
        {
            return "No withholding helps, because results that are published already do not pass by themselves.";
        }

        string names = Words.Names(plan.Executions.Select(population.NameOf), MostNamed);
        string advice = $"The study passes if you withhold {names}";
        if (plan.Executions.Count <= MostNamed)
        {
            return advice + ".";
        }

        string share = $"{Words.Count(plan.Executions.Count)} of {Words.Count(population.Study.Executions.Count)} sums";
        return $"{advice}; report.json lists these {share} under withhold.";
    }
}
