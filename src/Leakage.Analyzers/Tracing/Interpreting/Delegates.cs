using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>
/// Lambdas, local functions and method groups. One that is called is followed. One that is handed to unknown code, or
/// never called, is run with unknown arguments, since it may run at any time.
/// </summary>
internal sealed class Delegates(Interpreter interpreter)
{
    private readonly List<Closure> made = [];
    private readonly List<Escaped> escaped = [];
    private readonly HashSet<IOperation> used = [];
    private readonly HashSet<IOperation> running = [];

    /// <summary>While such a delegate runs, the slots that are older than this belong to the code that made it.</summary>
    public long DeferredSince { get; private set; } = long.MinValue;

    /// <summary>Set when something changes that an escaped delegate has read.</summary>
    public bool MustRunAgain { get; set; }

    public (int Made, int Escaped) Mark => (made.Count, escaped.Count);

    public void Rewind((int Made, int Escaped) mark)
    {
        made.RemoveRange(mark.Made, made.Count - mark.Made);
        escaped.RemoveRange(mark.Escaped, escaped.Count - mark.Escaped);
    }

    public Value VisitLambda(IAnonymousFunctionOperation lambda) =>
        Remember(new Closure(lambda.Symbol, lambda, interpreter.Scope) { Body = lambda.Body });

    public void DeclareLocalFunction(ILocalFunctionOperation function)
    {
        var closure = Remember(new Closure(function.Symbol, function, interpreter.Scope) { Body = function.Body });
        interpreter.Scope.Declare(
            function.Symbol.Canonical(),
            new Slot(function.Symbol) { Content = Traced.Plain(closure) }
        );
    }

    public Value VisitMethodGroup(IMethodReferenceOperation reference)
    {
        var receiver = reference.Instance is null ? null : interpreter.Trace(reference.Instance);
        return Remember(new Closure(reference.Method, reference, interpreter.Scope) { Receiver = receiver });
    }

    public void MarkUsed(Closure closure)
    {
        used.Add(closure.Source);
        interpreter.Project.MarkDead(closure.Source);
    }

    /// <summary>Applies a function that a library method was given.</summary>
    public Value Apply(Operand function, params Traced[] arguments) =>
        Invoke(
            function.Value,
            function.Operation,
            [.. arguments.Select(argument => new Operand(function.Operation, argument))]
        );

    public Value Invoke(Value function, IOperation cause, IReadOnlyList<Operand> arguments)
    {
        switch (function)
        {
            case Closure { Source: IMethodReferenceOperation } group:
                MarkUsed(group);
                return InvokeMethodGroup(group, arguments);
            case Closure closure:
                return InvokeLambda(closure, cause, arguments);
            case Either either:
                return interpreter.Branches.EachOf(
                    cause,
                    [.. either.Arms.Select(arm => new Func<Value>(() => Invoke(arm.Value, cause, arguments)))]
                );
            default:
                var reason = Reason.NotFollowed(cause, "is not a lambda or a method, so what it does is unknown");
                return Unknown.From(reason, arguments.Select(argument => argument.Value));
        }
    }

    public void EscapeAll(IEnumerable<Value> values, IOperation cause)
    {
        foreach (var value in values)
        {
            if (value is Closure closure)
            {
                Escape(closure, cause, []);
            }
            else if (value is Composite or Either)
            {
                EscapeAll(Origins.PartsOf(value), cause);
            }
        }
    }

    /// <param name="closure">What is handed over.</param>
    /// <param name="cause">The operation that hands it over.</param>
    /// <param name="origins">What its arguments may come from.</param>
    public void Escape(Closure closure, IOperation cause, EquatableArray<Population> origins)
    {
        bool runsOnce =
            cause.Callee() is IMethodSymbol { Name: "Run" or "StartNew", ContainingType.Name: "Task" or "TaskFactory" };
        var escape = new Escaped(closure, origins, runsOnce);
        escaped.Add(escape);
        RunDeferred(escape);
    }

    /// <summary>Runs what was never called, and runs again what has been overtaken by a change.</summary>
    public void Finish()
    {
        // Running one can make more.
        for (int index = 0; index < made.Count; index++)
        {
            var closure = made[index];
            if (!used.Contains(closure.Source) && interpreter.Project.Relevant.MayMatter(closure.Source))
            {
                RunDeferred(new Escaped(closure, [], RunsOnce: closure.Source is ILocalFunctionOperation));
            }
        }

        if (MustRunAgain)
        {
            escaped.ToList().ForEach(RunDeferred);
        }
    }

    private Closure Remember(Closure closure)
    {
        if (!used.Contains(closure.Source))
        {
            made.Add(closure);
        }

        return closure;
    }

    private Value InvokeLambda(Closure lambda, IOperation cause, IReadOnlyList<Operand> arguments)
    {
        if (lambda.Source is IAnonymousFunctionOperation)
        {
            interpreter.Fills.Pass(
                new Call(cause, lambda.Method, WithParameters(lambda.Method, arguments, firstParameter: 0))
            );
        }

        return interpreter.Calls.Following.RunFunction(lambda, cause, arguments);
    }

    private Value InvokeMethodGroup(Closure group, IReadOnlyList<Operand> arguments)
    {
        var reference = (IMethodReferenceOperation)group.Source;
        var method = group.Method.ReducedFrom ?? group.Method;
        bool isExtension = method.IsStatic && group.Receiver is not null;
        List<Operand> receiver = group.Receiver is null
            ? []
            : [new Operand(reference.Instance!, group.Receiver, isExtension ? method.Parameters[0] : null)];
        var call = new Call(
            reference,
            method,
            [.. receiver, .. WithParameters(method, arguments, isExtension ? 1 : 0)]
        );

        var scope = interpreter.Scope;
        interpreter.Scope = group.Scope;
        var result = interpreter.Calls.Invoke(call with { IsVirtual = !Calls.IsBase(reference.Instance) });
        interpreter.Scope = scope;
        return result;
    }

    private static List<Operand> WithParameters(
        IMethodSymbol method,
        IReadOnlyList<Operand> arguments,
        int firstParameter
    ) =>
        [
            .. arguments.Zip(method.Parameters.Skip(firstParameter), (argument, parameter) =>
                argument with
                {
                    Parameter = parameter,
                }
            ),
        ];

    private void RunDeferred(Escaped escape)
    {
        var closure = escape.Closure;
        if (!running.Add(closure.Source))
        {
            return;
        }

        long outer = DeferredSince;
        DeferredSince = Clock.Tick();
        var repetition = interpreter.Repetition;
        interpreter.Repetition = escape.RunsOnce ? repetition : new Repetition("a delegate", repetition);

        var parameters = closure.Method.Parameters.Skip(
            closure.Method.IsStatic && closure.Receiver is not null ? 1 : 0
        );
        List<Operand> arguments =
        [
            .. parameters.Select(parameter => new Operand(
                closure.Source,
                Traced.Plain(UnknownArgument(parameter, escape))
            )),
        ];
        var result = interpreter.Dependencies.Capture(() => Invoke(closure, closure.Source, arguments));
        EscapeAll([result.Value], closure.Source);

        interpreter.Repetition = repetition;
        DeferredSince = outer;
        running.Remove(closure.Source);
    }

    private Value UnknownArgument(IParameterSymbol parameter, Escaped escape)
    {
        var source = escape.Closure.Source;
        var reason =
            source is IMethodReferenceOperation
                ? Reason.NotFollowed(source, "is used as a delegate, so its arguments are not known")
                : Parameters.WhyUnknown(parameter, source);
        return interpreter.Unknown(parameter.Type, new Unknown(reason, escape.Origins) { IsHandedIn = true });
    }

    private sealed record Escaped(Closure Closure, EquatableArray<Population> Origins, bool RunsOnce);
}

/// <summary>Parameters whose arguments are not seen.</summary>
internal static class Parameters
{
    public static Reason WhyUnknown(IParameterSymbol parameter, IOperation code)
    {
        var declaration = parameter.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax() ?? code.Syntax;
        return parameter.Type.CanHoldPeople()
            ? new Reason(declaration, "is a parameter without [Participants]", Cure.Declare) { Symbol = parameter }
            : new Reason(declaration, "is known only at run time", Cure.Ledger) { Symbol = parameter };
    }
}
