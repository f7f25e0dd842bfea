using Leakage.Engine;
using Leakage.Studies.Common;
using Leakage.Studies.Findings;
using Leakage.Studies.Model;

namespace Leakage.Studies.Cohorts;

/// <summary>A study's cohorts, with the budgets that they are held to, split into components.</summary>
internal sealed class Population
{
    /// <summary>The most places that one finding points at.</summary>
    private const int MaxSites = 50;

    private readonly Func<StudyCohort, string> describe;
    private readonly Dictionary<int, TableCell?> cells = [];

    /// <param name="study">What to sort into cohorts.</param>
    /// <param name="findings">Gets the rosters and executions that are invalid.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Population(Study study, List<Finding> findings, CancellationToken cancellation)
    {
        Study = study;
        Census = new Census(study, findings, cancellation);
        Participants = new long?[study.Executions.Count];
        ResultScales = [.. study.Executions.Select(_ => 1.0)];
        describe = DescribeByListing;

        var cohorts = BuildCohorts(findings, cancellation);
        var budgets = new BudgetAssignment(study, Census.SetHandles);
        foreach (var cohort in cohorts.Until(cancellation))
        {
            cohort.Budgets = budgets.BudgetsOf(cohort);
        }

        Overlaps = SplitIntoComponents(cohorts, cancellation);
    }

    /// <summary>For a ledger, which has its cohorts already and knows no sets.</summary>
    /// <param name="study">Gives the executions' names and sites.</param>
    /// <param name="cohorts">With their sizes and budgets.</param>
    /// <param name="participants">For each execution.</param>
    /// <param name="who">Puts a cohort in words.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Population(
        Study study,
        List<StudyCohort> cohorts,
        long?[] participants,
        Func<StudyCohort, string> who,
        CancellationToken cancellation
    )
    {
        Study = study;
        Census = new Census(study, findings: [], cancellation);
        Participants = participants;
        ResultScales = [.. study.Executions.Select(_ => 1.0)];
        describe = who;
        Overlaps = SplitIntoComponents(cohorts, cancellation);
    }

    public Study Study { get; }

    public Census Census { get; }

    /// <summary>For each execution, the attacker's people included; null for one that is invalid.</summary>
    public long?[] Participants { get; }

    /// <summary>For each execution, what one unit of the engine's weighted sum is worth in its result.</summary>
    public double[] ResultScales { get; }

    /// <summary>Those that are small enough to be judged.</summary>
    public List<Component> Components { get; } = [];

    public List<Component> OversizedComponents { get; } = [];

    public Overlaps Overlaps { get; }

    public IEnumerable<SetModel> SetsOf(StudyCohort cohort) =>
        Census.SetHandles[cohort.Sets].Select(set => Study.Sets[set]);

    public string NameOf(int execution) => Study.Executions[execution].Name;

    /// <summary>'A', 'B' and 'C'.</summary>
    public string Names(IEnumerable<int> executions) => Words.Names(executions.Select(NameOf));

    /// <summary>Whether it stands in this project, and not in a referenced one.</summary>
    public bool IsLocal(int execution) => Study.Executions[execution].Site >= 0;

    /// <summary>Whether it stands in this project and sums a cell of a roster's grouping.</summary>
    public bool IsCell(int execution) =>
        IsLocal(execution) && Study.Executions[execution].Slices.Any(slice => slice.Rows?.GroupedBy.Count > 0);

    /// <summary>Null for an execution that is no cell of a grouping, or whose labels may not be shown.</summary>
    public TableCell? CellOf(int execution) =>
        cells.GetOrAdd(execution, () => TableCell.Of(Study.Executions[execution]));

    /// <summary>The cohort in a few words.</summary>
    public string Who(StudyCohort cohort) => describe(cohort);

    /// <summary>A finding on the last of some executions in source order, with the others as further places.</summary>
    public Finding FindingAt(string rule, IEnumerable<int> executions, string message)
    {
        var lastFirst = executions.Where(IsLocal).OrderByDescending(execution => execution);
        List<int> sites =
        [
            .. lastFirst.Select(execution => Study.Executions[execution].Site).Distinct().Take(MaxSites),
        ];
        if (sites.Count == 0)
        {
            return new Finding(rule, -1, message);
        }

        return new Finding(rule, sites[0], message) { OtherSites = [.. sites.Skip(1).Reverse()] };
    }

    /// <summary>'Leavers', or 'staff' (Salary, staff.csv line 12 and 3 like it) in cell [job=Clerk].</summary>
    private string DescribeByListing(StudyCohort cohort)
    {
        var details = new List<string>();
        if (cohort.Quantity.Name is not ("" or Quantity.DefaultName))
        {
            details.Add(cohort.Quantity.Name);
        }

        string sets;
        if (Census.PointTo(cohort.Origin) is { } pointer)
        {
            sets = $"'{Study.Sets[cohort.Origin.Set].Name}'";
            int others = cohort.EntryCount - 1;
            details.Add(others == 0 ? pointer : $"{pointer} and {Words.Count(others)} like it");
        }
        else
        {
            sets = Words.Names(SetsOf(cohort).Select(set => set.Name), most: 3);
        }

        string who = details.Count == 0 ? sets : $"{sets} ({string.Join(", ", details)})";
        var labels = LabelsOf(cohort);
        return labels.Count == 0 ? who : $"{who} in cell [{string.Join(", ", labels)}]";
    }

    private Overlaps SplitIntoComponents(List<StudyCohort> cohorts, CancellationToken cancellation)
    {
        Output[] outputs = [.. Study.Executions.Select((own, index) => own.Output.ToOutput(ResultScales[index]))];
        foreach (var component in Link(cohorts, cancellation))
        {
            var list = component.Executions.Length <= Limits.LinkedExecutions ? Components : OversizedComponents;
            list.Add(component with { OutputOf = execution => outputs[execution] });
        }

        return new Overlaps(Study.Executions.Count, Components, cancellation);
    }

    /// <summary>Those of all its cells, but for a column such as the year, in which the same people have several.</summary>
    private List<CellLabel> LabelsOf(StudyCohort cohort)
    {
        var labels = cohort.Executions.Select(CellOf).OfType<TableCell>().SelectMany(cell => cell.Labels).Distinct();
        return
        [
            .. labels.GroupBy(label => label.Column).Where(texts => texts.Count() == 1).Select(texts => texts.Single()),
        ];
    }

    private List<StudyCohort> BuildCohorts(List<Finding> findings, CancellationToken cancellation)
    {
        var builder = new CohortBuilder(Study, Census, cancellation);
        for (int execution = 0; execution < Participants.Length; execution++)
        {
            try
            {
                Participants[execution] = builder.Add(execution);
                ResultScales[execution] = builder.ResultScale;
            }
            catch (RefusalException refusal)
            {
                if (refusal.Rule is not null)
                {
                    findings.Add(new Finding(refusal.Rule, Study.Executions[execution].Site, refusal.Message));
                }
            }
        }

        return builder.Collect();
    }

    private List<Component> Link(List<StudyCohort> cohorts, CancellationToken cancellation)
    {
        var linked = new DisjointSets(Study.Executions.Count);
        foreach (var cohort in cohorts)
        {
            linked.Join(cohort.Executions);
        }

        var executionsByRoot = Enumerable.Range(0, Study.Executions.Count).ToLookup(linked.Root);
        var cohortsByRoot = cohorts.Until(cancellation).GroupBy(cohort => linked.Root(cohort.Executions[0]));
        return [.. cohortsByRoot.Select(members => new Component([.. executionsByRoot[members.Key]], [.. members]))];
    }
}
