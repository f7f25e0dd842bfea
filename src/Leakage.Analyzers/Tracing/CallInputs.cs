using Leakage.Analyzers.Declarations;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Works out who is in one call of a marked method, from all of its arguments.</summary>
internal sealed class CallInputs(Tracer tracer, Bodies bodies, IInvocationOperation call, Mark mark)
{
    public People People()
    {
        var inputs = (
            MarkReader.IsInExtensionBlock(call.TargetMethod)
            && call.Instance?.Type.IsCollection() == true
            && mark.Inputs < 0
                ? call.Instance
                : null
        )
            ?? call.Arguments.FirstOrDefault(argument => argument.Parameter?.Ordinal == mark.Inputs)?.Value
            ?? throw UntracedException.At(call, "has no argument that holds the inputs");
        var value = tracer.Evaluate(inputs) is var traced && traced is Single ? Sequences.Just(traced) : traced;
        foreach (
            var other in call.Operands()
                .Where(operand =>
                    operand != inputs
                    && operand.WithoutConversions()
                        is not ({ ConstantValue: { HasValue: true, Value: null } } or IDefaultValueOperation)
                )
        )
        {
            if (
                Function(other) is { Parameters: [var element], ReturnType.SpecialType: not SpecialType.System_Boolean }
                && Symbols.Comparer.Equals(element.Type, inputs.Type.ElementType())
            )
            {
                // As in Sum(rows, row => row.Salary).
                value = tracer.Queries.Select(call, value, other);
            }
            else if (AltersSum(other))
            {
                throw UntracedException.At(
                    other,
                    "is a further argument that may change who is in the sum, or their weights"
                );
            }
        }

        var people = Sequences.AsPeople(value, inputs);
        return people.Runs.Select(run => run.Element).FirstOrDefault(element => element is not Secret) switch
        {
            null => people,
            Unknown unknown => throw unknown.Refusal,
            Cell cell => throw UntracedException.At(
                inputs,
                $"sums the column '{cell.Column.Name}', whose property has no [PrivateInput]"
            ),
            _ => throw UntracedException.At(inputs, "holds something other than the participants' inputs"),
        };
    }

    /// <summary>The signature of a delegate or expression tree that gives a value.</summary>
    private static IMethodSymbol? Function(IOperation argument) =>
        (
            (
                argument.Type is INamedTypeSymbol { Name: "Expression", TypeArguments: [var inner] }
                    ? inner
                    : argument.Type
            ) as INamedTypeSymbol
        )?.DelegateInvokeMethod
            is { ReturnsVoid: false } function
            ? function
            : null;

    /// <summary>What could be weights, a mask, a filter or a range. Bytes are taken for keys, and a collection's own length for a divisor.</summary>
    private static bool Selects(IArgumentOperation argument) =>
        argument.ArgumentKind != ArgumentKind.DefaultValue
        && argument.Value.Type.WithoutNullable() is var type
        && (
            (type.ElementType() is { SpecialType: not SpecialType.System_Byte } element && element.IsNumeric())
            || type?.Name is "Range" or "Index" or "BitArray"
            || Function(argument.Value) is { Parameters.Length: > 0 }
            || (
                argument.Parameter?.Name
                    is "start"
                        or "startIndex"
                        or "offset"
                        or "index"
                        or "from"
                        or "to"
                        or "end"
                        or "count"
                        or "length"
                        or "skip"
                        or "take"
                && type.IsNumeric()
                && Operations.Callee(argument.Value.WithoutConversions())?.Name is not ("Length" or "Count")
            )
        );

    /// <summary>Whether the marked method's own code chooses among its inputs by this parameter.</summary>
    private bool ChoosesBy(IParameterSymbol? parameter) =>
        parameter is not null
        && mark.Inputs >= 0
        && bodies
            .Of(call.TargetMethod.Canonical())
            .Any(body =>
                body.Mentions(parameter.Canonical())
                    .SelectMany(mention => mention.Ancestors())
                    .Where(Draws.Narrows)
                    .Any(part =>
                        body.Mentions(call.TargetMethod.Parameters[mark.Inputs].Canonical())
                            .Any(inputs => inputs.Ancestors().Contains(part))
                    )
            );

    private bool AltersSum(IOperation operand) =>
        (operand.Parent is IArgumentOperation argument && (Selects(argument) || ChoosesBy(argument.Parameter)))
        || (
            tracer.Variables.MentionsPeople(operand)
            && (
                operand.Type.IsCollection() || Tracer.Lazily(() => tracer.Evaluate(operand)) is Single or Tracing.People
            )
        );
}
