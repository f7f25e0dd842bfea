using Leakage.Engine;
using Leakage.Reporting;
using Leakage.Studies.Advising;
using Leakage.Studies.Cohorts;
using Leakage.Studies.Common;
using Leakage.Studies.Judging;
using Leakage.Studies.Model;

namespace Leakage.Studies.Assessing;

/// <summary>Copies what a report shows out of the cohorts and results, which are too large to keep.</summary>
internal sealed class ReportRows(
    Population population,
    Recipes recipes,
    RequiredSizes requiredSizes,
    WeightLimits weights,
    DisclosureChances chances
)
{
    private readonly Study study = population.Study;

    /// <summary>Those that are valid.</summary>
    public IEnumerable<CheckedExecution> Executions()
    {
        for (int index = 0; index < study.Executions.Count; index++)
        {
            if (population.Participants[index] is not { } participants)
            {
                continue;
            }

            var execution = study.Executions[index];
            yield return new CheckedExecution(
                execution.Name,
                QuantitiesOf(execution),
                participants,
                IsExact: execution.Slices.Any(slice => SetOf(slice).IsExact),
                execution.Site,
                execution.Assembly,
                execution.Output
            );
        }
    }

    public List<OverlapRow> GreatestOverlaps(int most, CancellationToken cancellation)
    {
        var pairs = population.Overlaps.Pairs;
        var greatest = Ranking.Top(pairs, pair => (long)(pair.Fraction * uint.MaxValue), most, cancellation);
        return greatest.ConvertAll(pair => new OverlapRow(
            population.NameOf(pair.First),
            population.NameOf(pair.Second),
            pair.Shared,
            pair.Fraction
        ));
    }

    public IEnumerable<ExactCountRow> ExactCounts()
    {
        var slices = study.Executions.SelectMany(execution => execution.Slices);
        var exactSets = slices.FirstOfEach(slice => slice.Set).Select(SetOf).Where(set => set.IsExact);
        return exactSets.Select(set => new ExactCountRow(set.Name, set.Roster?.People() ?? set.Count));
    }

    public ResultRow Of(CohortResult result)
    {
        var cohort = result.Cohort;
        var loss = result.Loss;
        int? worstAlone = result.FailsAlone.Count > 0 ? result.FailsAlone[0] : null;
        var heavy = worstAlone is null ? null : weights.Find(result, worstAlone.Value);
        return new ResultRow
        {
            Who = population.Who(cohort),
            Sets = [.. population.SetsOf(cohort).Select(set => set.Name)],
            Size = cohort.Size,
            Input = cohort.Quantity.Name,
            Distribution = cohort.Quantity.Description,
            Executions = [.. cohort.Executions.Select(population.NameOf)],
            Metric = result.Metric == LossMetric.Shannon ? "shannon" : "min-entropy",
            Targets = (int)loss.Targets,
            Colluders = result.Budget?.Colluders ?? 0,
            PriorBits = result.PriorBits,
            LossBits = loss.Estimate.Bits,
            LowerBits = loss.Estimate.Lower,
            UpperBits = loss.Estimate.Upper,
            LossPercent = result.LossPercent,
            Method = NameOf(loss.Estimate.Method),
            Disclosed = loss.IsDisclosed,
            Recipe = loss.IsDisclosed ? recipes.Of(result).Text : null,
            BudgetBits = double.IsNaN(result.BudgetBits) ? null : result.BudgetBits,
            RequiredParticipants =
                worstAlone is { } worst && heavy is null ? requiredSizes.Participants(result, worst) : null,
            GreatestWeight = heavy?.Greatest,
            DisclosureChance = chances.Of(result),
            Verdict = result.Verdict,
        };
    }

    private static string NameOf(LossMethod method) =>
        method switch
        {
            LossMethod.ClosedForm => "closed-form",
            LossMethod.Convolution => "convolution",
            LossMethod.Grid => "grid",
            _ => "bounds",
        };

    /// <summary>The attacker's slices have no quantity.</summary>
    private static string QuantitiesOf(ExecutionModel execution)
    {
        var names = execution.Slices.Select(slice => slice.Inputs.Quantity).Where(name => name.Length > 0);
        return string.Join(", ", names.Distinct(StringComparer.OrdinalIgnoreCase).DefaultIfEmpty(Quantity.DefaultName));
    }

    private SetModel SetOf(Slice slice) => study.Sets[population.Census.IndexOfSet(slice.Set)];
}
