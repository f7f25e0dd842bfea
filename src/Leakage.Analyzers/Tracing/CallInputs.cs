using Leakage.Analyzers.Declarations;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Works out who is in one call of a marked method, from all of its arguments.</summary>
internal sealed class CallInputs(Tracer tracer, IInvocationOperation call, Mark mark)
{
    public People People()
    {
        var inputs = (MarkedMethods.IsInExtensionBlock(call.TargetMethod) && call.Instance?.Type.IsCollection() == true && mark.Inputs < 0 ? call.Instance : null)
            ?? call.Arguments.FirstOrDefault(argument => argument.Parameter?.Ordinal == mark.Inputs)?.Value
            ?? throw RefusalException.Untraced(call, "has no argument that holds the inputs");
        var value = tracer.Evaluate(inputs) is var traced && traced is Single ? Sequences.Just(traced) : traced;
        foreach (var other in call.Operands().Where(operand => operand != inputs))
        {
            if (other.Type is INamedTypeSymbol { DelegateInvokeMethod: { ReturnsVoid: false, Parameters: [var element] } } && Symbols.Comparer.Equals(element.Type, inputs.Type.ElementType()))
            {
                // As in Sum(rows, row => row.Salary).
                value = tracer.Queries.Select(call, value, other);
            }
            else if (AltersSum(other))
            {
                throw RefusalException.Untraced(other, "is a further argument that may change who is in the sum, or their weights");
            }
        }

        var people = Sequences.AsPeople(value, inputs);
        return people.Runs.Select(run => run.Element).FirstOrDefault(element => element is not Secret) switch
        {
            null => people,
            Unknown unknown => throw unknown.Refusal,
            Cell cell => throw RefusalException.Untraced(inputs, $"sums the column '{cell.Column.Name}', whose property has no [PrivateInput]"),
            _ => throw RefusalException.Untraced(inputs, "holds something other than the participants' inputs"),
        };
    }

    /// <summary>More inputs, or a list of numbers that could be weights or a mask. Bytes are taken for keys.</summary>
    private bool AltersSum(IOperation argument) => argument.Type.ElementType() is { } element
        ? tracer.Variables.MentionsPeople(argument) || (element.IsNumeric() && element.SpecialType != SpecialType.System_Byte && argument.Parent is IArgumentOperation { ArgumentKind: not ArgumentKind.DefaultValue })
        : tracer.Variables.MentionsPeople(argument) && Tracer.Lazily(() => tracer.Evaluate(argument)) is Single or Tracing.People;
}
