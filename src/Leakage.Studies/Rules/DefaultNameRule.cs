using Leakage.Studies.Cohorts;
using Leakage.Studies.Findings;
using Leakage.Studies.Model;

namespace Leakage.Studies.Rules;

/// <summary>
/// LEAK006 for quantities that may be one. Different quantities are taken to be independent. Where a person's two names
/// are mere defaults from different places, such as "input" and a row's Salary, they may well be one value, and then
/// comparing the sums would show more than is reported.
/// </summary>
internal static class DefaultNameRule
{
    public static IEnumerable<Finding> Check(Study study, Census census)
    {
        var origins = study.Executions.SelectMany(SlicesWithDefaultNames).Select(slice => slice.Inputs.NamedBy);
        if (origins.Distinct().Count() < 2)
        {
            yield break;
        }

        var firstInputs = new InputPlan?[census.PersonCount];
        var reported = new HashSet<(string, string)>();
        foreach (var execution in study.Executions)
        {
            foreach (var slice in SlicesWithDefaultNames(execution))
            {
                var members = census.MembersOf(slice) ?? SliceMembers.Nobody;
                foreach (int entry in members.Entries)
                {
                    int person = members.PersonByEntry[entry];
                    var first = firstInputs[person] ?? slice.Inputs;
                    firstInputs[person] = first;
                    if (MayBeOne(first, slice.Inputs) && reported.Add((first.Quantity, slice.Inputs.Quantity)))
                    {
                        yield return Describe(execution, slice.Inputs.Quantity, first.Quantity);
                    }
                }
            }
        }
    }

    private static IEnumerable<Slice> SlicesWithDefaultNames(ExecutionModel execution) =>
        execution.Slices.Where(slice => slice.Inputs.NamedBy.Length > 0);

    private static bool MayBeOne(InputPlan first, InputPlan second) =>
        first.NamedBy != second.NamedBy
        && !string.Equals(first.Quantity, second.Quantity, StringComparison.OrdinalIgnoreCase);

    private static Finding Describe(ExecutionModel execution, string here, string elsewhere) =>
        new(
            RuleIds.NotAnalysed,
            execution.Site,
            $"People in '{execution.Name}' give '{here}' here and '{elsewhere}' to another sum. "
                + "Both names are defaults, so it is unclear whether they are one value. "
                + "Give the two [PrivateInput] one Name if they are, and different ones if they are independent."
        );
}
