using Leakage.Analyzers.Declarations;
using Leakage.Analyzers.Tracing;
using Leakage.Studies.Records;

namespace Leakage.Analyzers.References;

/// <summary>What calling a library's method means here: its sums are held to the caller's budgets.</summary>
internal sealed class LibraryCalls(TracedProject project, ReferencedStudies references)
{
    private readonly List<LibraryCall> calls = [.. project.Observations.OfType<LibraryCall>()];

    private ProjectDeclarations Declared => project.Declared;

    public IReadOnlyList<LibraryCall> All => calls;

    /// <summary>The library judged the calls that it makes itself. Other arguments reveal other sums.</summary>
    public void ReportOpenCalls()
    {
        foreach (
            var call in calls.Where(call =>
                call.Entry.Entry.IsOpen && call.Context.Start.Kind != StartKind.PublicMethod
            )
        )
        {
            string message =
                $"The arguments of '{call.Entry.Entry.Name}' decide who is in a sum, and its code is in {call.Entry.Assembly}, where it cannot be followed. "
                + $"Make this call in that project, or {UntracedMessages.LedgerCure}.";
            Declared.Sites.Report(new Finding(RuleIds.NotAnalysed, Declared.Sites.Of(call.Operation.Syntax), message));
        }
    }

    /// <summary>The recorded executions that a caller here has further budgets for. Their findings stand on that call.</summary>
    public List<ExecutionModel> WithCallersBudgets()
    {
        var callsByExecution = calls
            .SelectMany(call => call.Entry.Entry.Executions.Select(key => (Key: key, Call: call)))
            .ToLookup(pair => pair.Key, pair => pair.Call);
        var executions = new List<ExecutionModel>();
        foreach (var execution in references.Executions)
        {
            var callers = callsByExecution[new ExecutionKey(execution.Assembly!, execution.Name)].ToList();
            var budgets = Declared.Budgets.Governing([.. callers.SelectMany(call => call.Context.Scopes)]);
            if (budgets.Except(execution.Budgets).Any())
            {
                executions.Add(
                    execution with
                    {
                        Site = Declared.Sites.Of(callers[0].Operation.Syntax),
                        Budgets = [.. execution.Budgets.Union(budgets)],
                    }
                );
            }
        }

        return executions;
    }
}
