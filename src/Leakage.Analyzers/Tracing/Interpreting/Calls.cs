using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Decides what a call is: a revealed sum, an addition, a known library method, source to follow, or unknown.</summary>
internal sealed class Calls(Interpreter interpreter)
{
    private readonly Following following = new(interpreter);

    public Following Following => following;

    private TracedProject Project => interpreter.Project;

    public static bool IsBase(IOperation? instance) => instance?.Syntax is BaseExpressionSyntax;

    public Value VisitInvocation(IInvocationOperation invocation)
    {
        Value Run()
        {
            var operands = Operands(invocation.Instance, invocation.Arguments);
            return Invoke(
                new Call(invocation, invocation.TargetMethod, operands) { IsVirtual = !IsBase(invocation.Instance) }
            );
        }

        return CallTiming.MayBeUnfinished(invocation)
            ? interpreter.Variables.WithUncertainEffects(invocation, Run)
            : Run();
    }

    /// <summary>Evaluates them in the order of the source, and gives them in that of the parameters.</summary>
    public List<Operand> Operands(IOperation? instance, ImmutableArray<IArgumentOperation> arguments)
    {
        List<Operand> operands = instance is null ? [] : [new Operand(instance, interpreter.Trace(instance))];
        foreach (var argument in arguments.Where(argument => argument.Parameter is not null))
        {
            var value =
                argument.Parameter!.RefKind == RefKind.Out
                    ? Traced.Plain(Constant.Null)
                    : interpreter.Trace(argument.Value);
            operands.Add(
                new Operand(argument.Value, value, argument.Parameter)
                {
                    IsOmitted = argument.ArgumentKind == ArgumentKind.DefaultValue,
                }
            );
        }

        operands = [.. operands.OrderBy(operand => operand.Parameter?.Ordinal ?? -1)];
        operands.ForEach(operand => interpreter.Dependencies.Use(operand.Traced));
        return operands;
    }

    public Call OperatorCall(IOperation operation, IMethodSymbol method, IReadOnlyList<IOperation> arguments)
    {
        // An operator on the instance has one parameter fewer than it has operands.
        int receivers = arguments.Count - method.Parameters.Length;
        List<Operand> operands =
        [
            .. arguments.Select(
                (argument, index) =>
                    new Operand(
                        argument,
                        interpreter.Trace(argument),
                        index < receivers ? null : method.Parameters[index - receivers]
                    )
            ),
        ];
        operands.ForEach(operand => interpreter.Dependencies.Use(operand.Traced));
        return new Call(operation, method, operands);
    }

    public Value Invoke(Call call)
    {
        var declared = Project.Declared;
        var method = call.Method;
        interpreter.Fills.Pass(call);
        if (declared.Methods.OfCall(method) is { } mark)
        {
            return new MarkedCall(interpreter, call, mark).Reveal();
        }

        if (declared.Additions.OfCall(method) is { } addition)
        {
            return new SecureAddition(interpreter, call, addition).Add();
        }

        if (declared.Sets.HolderFor(method) is { } holder)
        {
            return interpreter.Members.ReadHolder(call.Operation, holder, call.Receiver?.Value);
        }

        if (method.MethodKind == MethodKind.DelegateInvoke && call.Receiver?.Value is Closure or Either)
        {
            return interpreter.Delegates.Invoke(call.Receiver.Value, call.Operation, [.. call.Arguments]);
        }

        if (declared.LibraryEntries.Of(method) is { } entry)
        {
            interpreter.Observe(new LibraryCall(call.Operation, interpreter.Context, entry));
        }

        return new LibraryMethods(interpreter).TryInvoke(call)
            ?? new Conversions(interpreter, call).Finish(following.TryFollow(call));
    }
}
