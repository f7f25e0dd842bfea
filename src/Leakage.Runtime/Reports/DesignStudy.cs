using Leakage.Reporting;
using Leakage.Runtime.History;
using Leakage.Runtime.Judging;
using Leakage.Studies.Assessing;
using Leakage.Studies.Cohorts;
using Leakage.Studies.Common;
using Leakage.Studies.Findings;
using Leakage.Studies.Model;

namespace Leakage.Runtime.Reports;

/// <summary>One design of one quantity, copied into the form that a build assesses. Each sum's site is its number.</summary>
internal sealed class DesignStudy
{
    private readonly List<Release> releases;
    private readonly List<Revealed> reveals;
    private readonly List<string> names;
    private readonly List<StudyCohort> cohorts = [];

    /// <param name="design">What to copy.</param>
    /// <param name="quantity">What the report calls the values.</param>
    /// <param name="terms">The policy to hold them to.</param>
    /// <param name="isByVersion">Whether a person can have several of the values.</param>
    /// <param name="nameOf">Gives a release's unique name in the report.</param>
    /// <param name="cancellation">Stops the copying.</param>
    public DesignStudy(
        Design design,
        string quantity,
        PolicyTerms terms,
        bool isByVersion,
        Func<Release, string> nameOf,
        CancellationToken cancellation
    )
    {
        IsByVersion = isByVersion;
        releases = [.. design.Sums.Select(sum => sum.Release)];
        reveals = [.. design.Sums.Select(sum => sum.Reveals)];
        if (reveals.Contains(Revealed.Histogram) && !terms.Input.ToInput().IsDiscrete)
        {
            throw new InvalidOperationException(
                $"A histogram of '{quantity}' is on record, so its report needs a policy with a discrete input."
            );
        }

        names = releases.ConvertAll(release => nameOf(release));

        IReadOnlyList<BudgetModel> declared = terms.Budgets;
        var valuesByGroup =
            isByVersion && Components.HaveColluders(declared)
                ? design.CohortByValue.ToLookup(value => design.GroupOf(value.Value), value => value.Key)
                : null;
        var given = new Quantity(quantity, terms.Input);
        foreach (var group in design.Groups)
        {
            var budgets = valuesByGroup is null
                ? declared
                : Components.ForValuesPerPerson(declared, valuesByGroup[group]);
            cohorts.AddRange(
                group.Cohorts.Until(cancellation).Select(cohort => Components.CohortOf(cohort.Shape, given, budgets))
            );
        }
    }

    public bool IsByVersion { get; }

    /// <summary>Such as "release 3, 2026-05-04 12:00 UTC".</summary>
    public static string PlaceOf(Release release) =>
        FormattableString.Invariant($"release {release.Sequence}, {release.At.UtcDateTime:yyyy-MM-dd HH:mm} UTC");

    public Assessment Assess(CancellationToken cancellation)
    {
        var executions = names.Select(
            (name, sum) =>
                new ExecutionModel(name, Assembly: null, Site: sum, [], [], [])
                {
                    IsPublished = true,
                    Output = new OutputModel(reveals[sum]),
                }
        );
        long?[] participants = [.. releases.Select(release => (long?)release.People)];
        var population = new Population(new Study([], [.. executions]), cohorts, participants, Who, cancellation);
        return AssessmentBuilder.Build(population, cancellation);
    }

    public FindingRow RowOf(Finding finding) =>
        new(finding.Rule, finding.Message, finding.Site == Finding.NoSite ? "" : PlaceOf(releases[finding.Site]));

    /// <summary>People are known only by the sums that they are in, of which the smallest say most.</summary>
    private string Who(StudyCohort cohort)
    {
        string one = IsByVersion ? "value" : "person";
        string several = IsByVersion ? "values" : "people";
        var smallestFirst = cohort.Executions.OrderBy(sum => releases[sum].People).Select(sum => names[sum]);
        return $"the {(cohort.Size == 1 ? one : several)} in just {Words.Names(smallestFirst)}";
    }
}
