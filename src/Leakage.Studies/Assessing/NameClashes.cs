using Leakage.Studies.Findings;
using Leakage.Studies.Model;

namespace Leakage.Studies.Assessing;

/// <summary>
/// Different quantities are taken to be independent. Where one person's two names are mere defaults from different places, such
/// as "input" and a row's Salary, they may well be one value, and then comparing the sums would show more than is reported.
/// </summary>
internal static class NameClashes
{
    public static IEnumerable<Finding> Of(Study study, Census census)
    {
        var uses = study
            .Executions.SelectMany(execution =>
                execution.Slices.Where(slice => slice.Inputs.NamedBy.Length > 0).Select(slice => (execution, slice))
            )
            .ToList();
        if (!uses.Exists(use => use.slice.Inputs.NamedBy != uses[0].slice.Inputs.NamedBy))
        {
            yield break;
        }

        var first = new InputPlan?[census.Heads.Count];
        var reported = new HashSet<(string, string)>();
        foreach (var (execution, slice) in uses)
        {
            var (places, people) = census.Members(slice) ?? ([], []);
            foreach (int place in places)
            {
                var other = first[people[place]] ??= slice.Inputs;
                if (
                    other.NamedBy != slice.Inputs.NamedBy
                    && !string.Equals(other.Quantity, slice.Inputs.Quantity, StringComparison.OrdinalIgnoreCase)
                    && reported.Add((other.Quantity, slice.Inputs.Quantity))
                )
                {
                    yield return new Finding(
                        RuleIds.NotAnalysed,
                        execution.Site,
                        $"People in '{execution.Name}' give '{slice.Inputs.Quantity}' here and '{other.Quantity}' to another sum. Both names are defaults, so it is unclear whether they are one value. "
                            + "Give the two [PrivateInput] one Name if they are, and different ones if they are independent."
                    );
                }
            }
        }
    }
}
