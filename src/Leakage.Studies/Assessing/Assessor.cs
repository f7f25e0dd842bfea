using Leakage.Engine;
using Leakage.Reporting;
using Leakage.Studies.Common;
using Leakage.Studies.Findings;
using Leakage.Studies.Model;

namespace Leakage.Studies.Assessing;

/// <summary>Judges a study. The analyzer and the generator share the results, as do edits that leave the study as it was.</summary>
internal static class Assessor
{
    public const int CacheCapacity = 32;

    private const int MaxResults = 1_000;

    private static readonly BoundedCache<Study, Assessment> Kept = new(CacheCapacity);

    public static int CachedCount => Kept.Count;

    /// <summary>A failure of the assessment itself becomes a finding.</summary>
    public static Assessment Assess(Study study, CancellationToken cancellation)
    {
        try
        {
            // A study holds its rosters, and a few old versions of a large one would fill a compiler server's memory.
            Kept.Forget(old => old.Files.Any(file => study.Files.Any(file.IsOtherVersionOf)));
            return study.Sets.Count == 0
                ? new Assessment()
                : Kept.Get(study, () => Compute(study, cancellation), cancellation);
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            return new Assessment { Verdict = Verdict.Unproven, Findings = [Finding.InternalFailure(failure)] };
        }
    }

    private static Assessment Compute(Study study, CancellationToken cancellation)
    {
        var findings = new List<Finding>();
        var population = new Population(study, findings, cancellation);
        var singles = new SingleExecutions(cancellation);
        var results = Results(population, new Judge(singles, cancellation), findings, cancellation);
        var overlaps = new Overlaps(population, cancellation);
        var recipes = new Recipes(study);
        var losses = new LossFindings(population, singles, recipes, overlaps, cancellation);
        findings.AddRange([
            .. losses.Of(results),
            .. overlaps.Findings(),
            .. PriorFindings.Of(population, results.Until(cancellation)),
        ]);
        var sets = study.Sets.ToDictionary(set => set.Id);
        return new Assessment
        {
            Verdict = findings.Exists(finding => finding.Rule == RuleIds.Overlap)
                ? Verdict.Fail
                : (Verdict)
                    Math.Max(
                        results.Count > 0 ? (int)results[0].Verdict : 0,
                        findings.Exists(finding => finding.IsGap) ? (int)Verdict.Unproven : 0
                    ),
            Executions =
            [
                .. study
                    .Executions.Select(
                        (execution, index) =>
                            population.Participants[index] is { } participants
                                ? Checked(execution, participants, sets)
                                : null
                    )
                    .OfType<CheckedExecution>(),
            ],
            Overlaps = overlaps.Rows(cancellation),
            OmittedOverlaps = overlaps.Omitted,
            Results = [.. results.Take(MaxResults).Select(result => Row(result, population, recipes, losses))],
            OmittedResults = Math.Max(0, results.Count - MaxResults),
            Findings =
            [
                .. findings.GroupBy(
                    finding => (finding.Rule, finding.Site, finding.Site < 0 ? finding.Message : ""),
                    (_, same) => same.First()
                ),
            ],
            ExactCounts =
            [
                .. study
                    .Executions.SelectMany(execution => execution.Slices)
                    .Select(slice => slice.Set)
                    .Distinct()
                    .Select(id => sets[id])
                    .Where(set => set.IsExact)
                    .Select(set => new ExactCountRow(set.Name, set.Roster?.People() ?? set.Count)),
            ],
            WorstLossBits = results
                .Until(cancellation)
                .Select(result => result.Outcome.Estimate.Bits)
                .DefaultIfEmpty()
                .Max(),
            WorstLossPercent = results
                .Until(cancellation)
                .Select(result =>
                    result.LossPercent
                    ?? (double.IsInfinity(result.Outcome.Estimate.Bits) ? double.PositiveInfinity : 0)
                )
                .DefaultIfEmpty()
                .Max(),
            Curves = CurvePlan.For(results, population, singles, overlaps),
        };
    }

    /// <summary>The worst first.</summary>
    private static List<Result> Results(
        Population population,
        Judge judge,
        List<Finding> findings,
        CancellationToken cancellation
    )
    {
        var results = new List<Result>();
        foreach (var component in population.Components)
        {
            try
            {
                results.AddRange(judge.Results(component));
            }
            catch (NotSupportedException limit)
            {
                findings.Add(population.At(RuleIds.Limit, component.Executions, limit.Message));
            }
        }

        return
        [
            .. Ranking
                .Top(results.Count, index => results[index].Severity, results.Count, cancellation)
                .Select(index => results[index]),
        ];
    }

    private static CheckedExecution Checked(
        ExecutionModel execution,
        long participants,
        Dictionary<string, SetModel> sets
    ) =>
        new(
            execution.Name,
            string.Join(
                ", ",
                execution
                    .Slices.Select(slice => slice.Inputs.Quantity)
                    .Where(name => name.Length > 0)
                    .Distinct(StringComparer.OrdinalIgnoreCase)
                    .DefaultIfEmpty("input")
            ),
            participants,
            execution.Slices.Any(slice => sets[slice.Set].IsExact),
            execution.Site,
            execution.Assembly
        );

    private static ResultRow Row(Result result, Population population, Recipes recipes, LossFindings losses) =>
        new()
        {
            Who = population.Who(result.Cohort),
            Sets = [.. population.SetsOf(result.Cohort).Select(set => set.Name)],
            Size = result.Cohort.Size,
            Input = result.Cohort.Quantity.Name,
            Distribution = result.Cohort.Quantity.Description,
            Executions = [.. result.Cohort.Executions.Select(execution => population.Study.Executions[execution].Name)],
            Metric = result.Metric == LossMetric.Shannon ? "shannon" : "min-entropy",
            Targets = (int)result.Outcome.Targets,
            Colluders = result.Budget?.Colluders ?? 0,
            PriorBits = result.PriorBits,
            LossBits = result.Outcome.Estimate.Bits,
            LowerBits = result.Outcome.Estimate.Lower,
            UpperBits = result.Outcome.Estimate.Upper,
            LossPercent = result.LossPercent,
            Method = result.Outcome.Estimate.Method switch
            {
                LossMethod.ClosedForm => "closed-form",
                LossMethod.Convolution => "convolution",
                LossMethod.Grid => "grid",
                _ => "bounds",
            },
            Disclosed = result.Outcome.Disclosure is not null,
            Recipe = result.Outcome.Disclosure is null ? null : recipes.Of(result).Text,
            BudgetBits = double.IsNaN(result.BudgetBits) ? null : result.BudgetBits,
            RequiredParticipants = losses.RequiredParticipants(result),
            Verdict = result.Verdict,
        };
}
