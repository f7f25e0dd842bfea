using Leakage.Studies.Cohorts;
using Leakage.Studies.Common;
using Leakage.Studies.Findings;

namespace Leakage.Studies.Rules;

/// <summary>LEAK102 for components that are too large to judge.</summary>
internal sealed class LimitRule(Population population)
{
    public IEnumerable<Finding> Check() => population.OversizedComponents.Select(TooManyLinked);

    /// <summary>For a limit of the engine's, which words it.</summary>
    public Finding Report(Component component, NotSupportedException limit) =>
        population.FindingAt(RuleIds.Limit, component.Executions, limit.Message);

    private Finding TooManyLinked(Component component)
    {
        string fault = $"{Words.Count(component.Executions.Length)} executions are linked by shared people";
        string message = Limits.Exceeded(fault, Limits.LinkedExecutions).Message;
        return population.FindingAt(RuleIds.Limit, component.Executions, message);
    }
}
