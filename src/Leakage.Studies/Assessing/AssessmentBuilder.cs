using Leakage.Reporting;
using Leakage.Studies.Advising;
using Leakage.Studies.Charts;
using Leakage.Studies.Cohorts;
using Leakage.Studies.Common;
using Leakage.Studies.Findings;
using Leakage.Studies.Judging;
using Leakage.Studies.Model;
using Leakage.Studies.Rules;

namespace Leakage.Studies.Assessing;

/// <summary>The steps of an assessment: people to cohorts, cohorts to results, results to findings and rows.</summary>
internal sealed class AssessmentBuilder
{
    /// <summary>A report lists this many results, and this many overlaps.</summary>
    private const int MaxRows = 1_000;

    private readonly List<Finding> findings = [];

    /// <summary>The components that exceed a limit of the engine.</summary>
    private readonly List<Component> unjudged = [];
    private readonly Population population;
    private readonly SingleExecutions singles;
    private readonly RequiredSizes requiredSizes;
    private readonly WeightLimits weights;
    private readonly Recipes recipes;
    private readonly CancellationToken cancellation;

    private AssessmentBuilder(Study study, CancellationToken cancellation)
        : this(findings => new Population(study, findings, cancellation), cancellation) { }

    private AssessmentBuilder(Func<List<Finding>, Population> populate, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        population = populate(findings);
        singles = new SingleExecutions(cancellation);
        requiredSizes = new RequiredSizes(population, singles);
        weights = new WeightLimits(singles);
        recipes = new Recipes(population.NameOf);
    }

    /// <summary>Assesses afresh, with no cache, and lets a failure through.</summary>
    public static Assessment Build(Study study, CancellationToken cancellation) =>
        new AssessmentBuilder(study, cancellation).Build();

    /// <summary>The same for people who are in cohorts already.</summary>
    public static Assessment Build(Population population, CancellationToken cancellation) =>
        new AssessmentBuilder(_ => population, cancellation).Build();

    /// <summary>A disclosed continuous input has no percentage, and counts as the worst.</summary>
    private static double PercentOf(CohortResult result) =>
        result.LossPercent ?? (double.IsInfinity(result.Loss.Estimate.Bits) ? double.PositiveInfinity : 0);

    private Assessment Build()
    {
        findings.AddRange(DefaultNameRule.Check(population.Study, population.Census));
        var worstFirst = JudgeComponents();
        CheckRules(worstFirst);
        if (VerdictOf(worstFirst) == Verdict.Pass)
        {
            findings.AddRange(new IndependenceRule(population.Study, VerdictOnVariant).Check());
        }

        var withheld = AdviseWithholding(worstFirst);
        AdviseNoise(worstFirst);
        var chances = new DisclosureChances(singles, cancellation);
        var rows = new ReportRows(population, recipes, requiredSizes, weights, chances);
        return new Assessment
        {
            Verdict = VerdictOf(worstFirst),
            Executions = [.. rows.Executions()],
            Overlaps = rows.GreatestOverlaps(MaxRows, cancellation),
            OmittedOverlaps = Math.Max(0, population.Overlaps.Pairs.Count - MaxRows),
            Results = [.. worstFirst.Take(MaxRows).Select(rows.Of)],
            OmittedResults = Math.Max(0, worstFirst.Count - MaxRows),
            Findings = OneFindingForEachRuleAndPlace(),
            ExactCounts = [.. rows.ExactCounts()],
            Withhold = [.. withheld.Select(population.NameOf)],
            Grids = population.Study.IsBuild ? CellGrids.Of(population, worstFirst.Until(cancellation), withheld) : [],
            WorstLossBits = Greatest(worstFirst, result => result.Loss.Estimate.Bits),
            WorstLossPercent = Greatest(worstFirst, PercentOf),
            Curves = CurvePlan.For(worstFirst, population, singles),
        };
    }

    private Verdict VerdictOnVariant(Study variant)
    {
        var builder = new AssessmentBuilder(variant, cancellation);
        return builder.VerdictOf(builder.JudgeComponents());
    }

    /// <returns>The results, the worst first.</returns>
    private List<CohortResult> JudgeComponents()
    {
        var limitRule = new LimitRule(population);
        findings.AddRange(limitRule.Check());

        var judge = new Judge(singles, cancellation);
        var results = new List<CohortResult>();
        foreach (var component in population.Components)
        {
            try
            {
                results.AddRange(judge.ResultsOf(component));
            }
            catch (NotSupportedException limit)
            {
                findings.Add(limitRule.Report(component, limit));
                unjudged.Add(component);
            }
        }

        return Ranking.Top(results, result => result.Severity, results.Count, cancellation);
    }

    private void CheckRules(List<CohortResult> worstFirst)
    {
        var breaking = LossRules.Classify(worstFirst, cancellation);
        var alone = new OverBudgetAloneRule(population, singles, requiredSizes, weights);
        var together = new TogetherRule(population, new Adviser(requiredSizes, cancellation));

        findings.AddRange(new DisclosedRule(population, recipes).Report(breaking[RuleIds.Disclosed]));
        findings.AddRange(alone.Report(breaking[RuleIds.OverBudgetAlone]));
        findings.AddRange(together.Report(RuleIds.OverBudgetTogether, breaking[RuleIds.OverBudgetTogether]));
        findings.AddRange(together.Report(RuleIds.Unproven, breaking[RuleIds.Unproven]));
        findings.AddRange(new NoBudgetRule(population).Check(worstFirst.Until(cancellation)));
        findings.AddRange(new OverlapRule(population).Check());
        findings.AddRange(new PriorRule(population).Check(worstFirst.Until(cancellation)));
    }

    /// <summary>Adds the advice to the findings about tables.</summary>
    /// <returns>The executions to withhold.</returns>
    private IReadOnlyList<int> AdviseWithholding(List<CohortResult> worstFirst)
    {
        var breaking = worstFirst.Until(cancellation).Where(LossRules.IsBroken).ToList();
        var judged = breaking.Select(result => result.Component).Distinct();
        List<Component> failing = [.. judged, .. unjudged, .. population.OversizedComponents];
        if (failing.Count == 0)
        {
            return [];
        }

        var adviser = new WithholdingAdviser(population, failing, cancellation);
        var plan = adviser.Plan();
        var phrases = new WithholdingPhrases(population, plan, adviser.FindMinimumSize(breaking, requiredSizes));
        var tables = failing.Where(component => component.Executions.Any(population.IsCell));
        var inTables = tables.SelectMany(table => table.Executions).Where(population.IsLocal);
        var sites = new HashSet<int>(inTables.Select(execution => population.Study.Executions[execution].Site));
        for (int index = 0; index < findings.Count; index++)
        {
            if (WithholdingPhrases.AppliesTo(findings[index]) && sites.Contains(findings[index].Site))
            {
                findings[index] = phrases.AddTo(findings[index]);
            }
        }

        return plan.Executions;
    }

    /// <summary>Adds to each finding about a loss the noise with which the components at its place pass.</summary>
    private void AdviseNoise(List<CohortResult> worstFirst)
    {
        var adviser = new NoiseAdviser(population, cancellation);
        var byComponent = worstFirst.Until(cancellation).Where(LossRules.IsBroken).GroupBy(result => result.Component);
        var worstBySite = byComponent
            .SelectMany(results => SitesOf(results.Key).Select(site => (Site: site, Worst: results.First())))
            .ToLookup(pair => pair.Site, pair => pair.Worst);
        for (int index = 0; index < findings.Count; index++)
        {
            var finding = findings[index];
            bool isAboutLoss = NoisePhrases.AppliesTo(finding) && worstBySite.Contains(finding.Site);
            if (isAboutLoss && adviser.CureFor([.. worstBySite[finding.Site]]) is { } cure)
            {
                findings[index] = NoisePhrases.AddTo(finding, cure, population);
            }
        }
    }

    private IEnumerable<int> SitesOf(Component component) =>
        component.Executions.Select(execution => population.Study.Executions[execution].Site).Distinct();

    private Verdict VerdictOf(List<CohortResult> worstFirst)
    {
        if (findings.Exists(finding => finding.Rule == RuleIds.Overlap))
        {
            return Verdict.Fail;
        }

        var verdict = worstFirst.Count > 0 ? worstFirst[0].Verdict : Verdict.Pass;
        bool hasGap = findings.Exists(finding => finding.IsGap);
        return verdict == Verdict.Pass && hasGap ? Verdict.Unproven : verdict;
    }

    /// <summary>Findings with no place are told apart by their messages.</summary>
    private List<Finding> OneFindingForEachRuleAndPlace() =>
        [.. findings.FirstOfEach(finding => (finding.Rule, finding.Site, finding.Site < 0 ? finding.Message : ""))];

    private double Greatest(List<CohortResult> results, Func<CohortResult, double> figure) =>
        results.Until(cancellation).Select(figure).DefaultIfEmpty().Max();
}
