using Leakage.Analyzers.Tracing;

namespace Leakage.Analyzers.Doubts;

/// <summary>A ledger knows only the sums that it admitted, so one that goes around it is judged with none of them.</summary>
internal sealed class LedgerCheck(Evidence evidence, bool isStrict)
{
    public void Run()
    {
        var sums = evidence.Traced.DeclaredSums.FirstOfEach(sum => sum.Operation).ToList();
        if (sums.Count == 0 || !(isStrict || UsesLedger()))
        {
            return;
        }

        string finding = isStrict
            ? "LeakageStrict is on, and no ledger admitted this sum, so it is safe only if the people are as declared."
            : "This project uses a ledger, and this sum goes around it, so the two are not judged together.";
        foreach (var sum in sums)
        {
            evidence.Doubt(
                sum.Operation.Syntax,
                $"{finding} To hold the running program to the budget, {Evidence.LedgerCure}."
            );
        }
    }

    private bool UsesLedger()
    {
        if (evidence.Project.Observations.OfType<SumObservation>().Any(TracedExecutions.IsAdmitted))
        {
            return true;
        }

        bool isReferenced = evidence.Declared.Index.Compilation.ReferencedAssemblyNames.Any(identity =>
            identity.Name == Ledgers.Namespace
        );
        var calls = isReferenced
            ? evidence.Project.Bodies.Naming(Ledgers.AdmittingNames).SelectMany(body => body.Operations)
            : [];
        return calls.Any(operation => operation.Callee() is IMethodSymbol method && Ledgers.IsOfLedger(method));
    }
}
