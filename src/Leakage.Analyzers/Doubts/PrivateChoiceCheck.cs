using Leakage.Analyzers.Tracing;

namespace Leakage.Analyzers.Doubts;

/// <summary>A set is filled, or a share is made, through a filter or a function of the private value.</summary>
internal sealed class PrivateChoiceCheck(Evidence evidence)
{
    private const string Consequence =
        "so its sum tells more than a sum of the declared inputs. Sum the value itself, and choose people by something that is public.";

    public static bool IsReshaped(PeopleRun run) =>
        run.Element is Derived { Distortion: > Distortion.Encoded } or Secret { Doubt: not null };

    public void Run()
    {
        foreach (var fill in evidence.Fills.Where(fill => evidence.IsReliedOn(fill.Holder)))
        {
            if (fill.People.Runs.Any(run => !run.IsDeclared && (IsReshaped(run) || IsChosenByInput(run, fill.Holder))))
            {
                evidence.Doubt(
                    fill.Operation.Syntax,
                    $"{evidence.NamesOf(fill.Holder)} is filled through a filter or a function of the private value, {Consequence}"
                );
            }
        }

        var doubts = evidence
            .Traced.DeclaredSums.SelectMany(sum => sum.People)
            .Select(run => (run.Element as Secret)?.Doubt)
            .OfType<Reason>();
        foreach (var doubt in doubts.FirstOfEach(reason => reason.Node))
        {
            evidence.Doubt(
                doubt.Node,
                $"A share is made through a function of the private value that may not keep it, {Consequence}"
            );
        }
    }

    private bool IsChosenByInput(PeopleRun run, ISymbol holder)
    {
        var given = (run.Element as Secret ?? (run.Element as Derived)?.Input)?.Property;
        var rowInputs = evidence
            .SetsOf(holder)
            .SelectMany(evidence.Declared.Sets.RowInputs)
            .Select(property => property.Name)
            .ToList();
        bool givesNumber =
            given is null
            && rowInputs.Count == 0
            && (holder.HeldType().ElementType().IsNumeric() || run.Element is Secret { IsConverted: true });
        return run.ChosenBy.Any(name =>
            name == given?.Name || rowInputs.Contains(name) || (name.Length == 0 && givesNumber)
        );
    }
}
