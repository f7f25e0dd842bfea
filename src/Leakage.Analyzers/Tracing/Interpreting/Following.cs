using Leakage.Analyzers.Declarations;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Runs the code of a method, a constructor, a local function or a lambda with a call's arguments.</summary>
internal sealed class Following(Interpreter interpreter)
{
    /// <summary>Code that touches no declared people is followed only this deep and this long, to see what it returns.</summary>
    private const int SideDepth = 4;
    private const int SideSteps = 50_000;

    private int sideDepth;

    private TracedProject Project => interpreter.Project;

    /// <summary>Null for a call that has no source or is not followed.</summary>
    public Value? TryFollow(Call call)
    {
        if (call.Method.MethodKind == MethodKind.LocalFunction)
        {
            return interpreter.Scope.Find(call.Method.Canonical())?.Content?.Value is Closure function
                ? RunFunction(function, call.Operation, [.. call.Arguments])
                : null;
        }

        if (call.Method.MethodKind == MethodKind.Constructor)
        {
            bool hasSource = Project.IsOwn(call.Method.ContainingType);
            return hasSource ? WithinLimits(call, Project.Relevant.BodiesOf(call.Method), () => Construct(call)) : null;
        }

        var (bodies, isComplete) = Project.Dispatch.Targets(call);
        if (bodies.Count == 0)
        {
            return null;
        }

        var result = WithinLimits(call, [.. bodies.Where(Project.Relevant.Contains)], () => RunEach(call, bodies));
        return isComplete ? result : null;
    }

    public Value RunFunction(Closure function, IOperation cause, IReadOnlyList<Operand> arguments)
    {
        interpreter.Delegates.MarkUsed(function);
        return Run(new Invocation(function.Method, function.Scope.Nested(), arguments, cause), function.Body);
    }

    /// <summary>Runs a body with the arguments bound, and gives what it returns.</summary>
    public Value Run(Invocation invocation, IOperation? code, Action? before = null)
    {
        var earlier = interpreter
            .Frame.Stack.Where(frame =>
                frame.Caller is not null && Symbols.Comparer.Equals(frame.Owner, invocation.Method)
            )
            .ToList();
        if (earlier.Exists(frame => frame.IsGeneral) || interpreter.Frame.Depth > 2 * Limits.CallDepth)
        {
            return Unknown.From(
                Reason.NotFollowed(invocation.Cause, "is a recursion, which is not followed"),
                invocation.Arguments.Select(argument => argument.Value)
            );
        }

        if (earlier.Count < 2)
        {
            return Enter(invocation, code, before, isGeneral: false);
        }

        // One more round with unknown arguments stands for all that follow.
        var reason = Reason.NotFollowed(invocation.Cause, "is a recursion, which is not followed");
        var general = invocation.Arguments.Select(argument => argument.With(Generalised(argument, reason)));
        return interpreter.Repeatedly("a recursion", () =>
            Enter(invocation with { Arguments = [.. general] }, code, before, isGeneral: true)
        );
    }

    private static bool IsIterator(IOperation code) =>
        code.ChildOperations.Any(child =>
            child.Kind is OperationKind.YieldReturn or OperationKind.YieldBreak
            || (
                child.Type is null
                && child is not (IAnonymousFunctionOperation or ILocalFunctionOperation)
                && IsIterator(child)
            )
        );

    private static bool CarriesPeople(Value value) =>
        Visits.In(value).Any() || Origins.DeclaredIn(value).Any() || Origins.Of(value).Any(origin => origin.IsAdmitted);

    private static bool MayTellSomething(Call call) =>
        call.Method.MethodKind == MethodKind.Constructor
        || call.ResultType.CanHoldPeople()
        || call.Values.Any(value => value is not (Unknown or Constant))
        || (!call.Method.ReturnsVoid && call.Arguments.All(argument => argument.Value is Constant));

    private Value Generalised(Operand argument, Reason reason)
    {
        interpreter.Objects.Expose(argument.Value, argument.Operation);
        return interpreter.Unknown(argument.Type, Unknown.From(reason, argument.Value));
    }

    private Value? WithinLimits(Call call, IReadOnlyList<Body> relevant, Func<Value> follow)
    {
        bool startsTotal =
            call.Method is { MethodKind: MethodKind.Constructor, Parameters.IsEmpty: true }
            && Project.Declared.Additions.HoldsTotals(call.Method.ContainingType);
        if (relevant.Count > 0 || startsTotal || call.Values.Any(CarriesPeople))
        {
            if (interpreter.CanFollowCalls)
            {
                return follow();
            }

            Project.TraceSeparately(relevant);
            return null;
        }

        if (
            sideDepth >= SideDepth
            || interpreter.Steps > SideSteps
            || !interpreter.CanFollowCalls
            || !MayTellSomething(call)
        )
        {
            return null;
        }

        sideDepth++;
        var result = follow();
        sideDepth--;
        return result;
    }

    private Value RunEach(Call call, IReadOnlyList<Body> bodies) =>
        bodies is [var only]
            ? RunBody(call, only)
            : interpreter.Branches.EachOf(
                call.Operation,
                [.. bodies.Select(body => new Func<Value>(() => RunBody(call, body)))]
            );

    private Value RunBody(Call call, Body body)
    {
        Project.MarkVisited(body);
        var method = (IMethodSymbol)body.Owner;
        if (!Symbols.Comparer.Equals(method.Canonical(), call.Method.Canonical()))
        {
            interpreter.Fills.PassToImplementation(call, method);
        }

        Value RunOnce()
        {
            var scope = new Scope(parent: null, call.Receiver?.Value);
            return Run(
                new Invocation(method, scope, [.. call.Arguments], call.Operation) { Receiver = call.Receiver },
                body.Root
            );
        }

        return IsIterator(body.Root) ? interpreter.Collections.Defer(call.Operation, RunOnce) : RunOnce();
    }

    private Value Construct(Call call)
    {
        var self = call.Receiver?.Value ?? interpreter.Objects.Allocate(call.Method.ContainingType);
        var constructor = call.Method.OriginalDefinition;
        var body = Project.Bodies.Of(constructor);
        Project.MarkVisited(body);
        var invocation = new Invocation(
            constructor,
            new Scope(parent: null, self),
            [.. call.Arguments],
            call.Operation
        );
        Run(invocation, body?.Root, () => BeforeConstructor(constructor, body, self, call.Operation));
        return self;
    }

    private void BeforeConstructor(IMethodSymbol constructor, Body? body, Value self, IOperation cause)
    {
        var chained = (body?.Root as IConstructorBodyOperation)
            ?.Initializer?.DescendantsAndSelf()
            .OfType<IInvocationOperation>()
            .FirstOrDefault()
            ?.TargetMethod;
        if (Symbols.Comparer.Equals(chained?.ContainingType.OriginalDefinition, constructor.ContainingType))
        {
            return;
        }

        // A primary constructor's parameters are members, which the initialisers and all methods see.
        foreach (var parameter in constructor.IsPrimaryConstructor() ? constructor.Parameters.AsEnumerable() : [])
        {
            if (
                self is Instance instance
                && interpreter.Scope.Find(parameter.Canonical()) is { Content: { } argument } slot
            )
            {
                instance.Fields[parameter.Canonical()] = slot;
                interpreter.Fills.Keep(parameter.Canonical(), argument.Value, cause);
            }
        }

        interpreter.Objects.InitialiseFields(constructor, self, cause);
        var inherited = constructor.ContainingType.BaseType?.InstanceConstructors.FirstOrDefault(other =>
            other.Parameters.IsEmpty
        );
        if (chained is null && inherited is not null && Project.IsOwn(inherited.ContainingType))
        {
            Construct(new Call(cause, inherited, [new Operand(cause, Traced.Plain(self))]));
        }
    }

    private Value Enter(Invocation invocation, IOperation? code, Action? before, bool isGeneral)
    {
        var flow = interpreter.Flow;
        var (caller, callersScope, repetition, wasReachable) = (
            interpreter.Frame,
            interpreter.Scope,
            interpreter.Repetition,
            flow.IsReachable
        );
        var copiesBack = BindParameters(invocation, out var labels);
        var frame = new Frame(invocation.Method, caller, flow.Open(code?.Syntax ?? invocation.Cause.Syntax))
        {
            IsGeneral = isGeneral,
        };
        frame.Labels.AddRange(labels);
        frame.Yielded = code is not null && IsIterator(code) ? interpreter.Lists.Create(Sequence.Empty) : null;
        interpreter.Frame = frame;
        interpreter.Scope = invocation.Scope;

        before?.Invoke();
        if (code is not null)
        {
            interpreter.Trace(code);
        }

        var result = flow.Close(frame.Exit);
        frame.Labels.ForEach(label => label.IsActive = false);
        interpreter.Frame = caller;
        interpreter.Scope = callersScope;
        interpreter.Repetition = repetition;

        // A method that always throws may be a stub, so what follows the call is still judged.
        flow.IsReachable = wasReachable;
        foreach (var (target, slot) in copiesBack)
        {
            interpreter.Assignments.Assign(target, slot.Content ?? Traced.Plain(Constant.Null), invocation.Cause);
        }

        if (frame.Yielded is { } yielded)
        {
            interpreter.Fills.Return(invocation.Method, code!, Traced.Plain(yielded));
            return interpreter.Collections.Elements(yielded, invocation.Cause);
        }

        return result is null
            ? new Unknown(Reason.NotFollowed(invocation.Cause, "gives no value"), [])
            : interpreter.Dependencies.Use(result);
    }

    /// <summary>Gives the arguments that were passed by reference, and the slots to copy back into them.</summary>
    private List<(IOperation Target, Slot Slot)> BindParameters(Invocation invocation, out List<Label> labels)
    {
        labels = [];
        var copiesBack = new List<(IOperation, Slot)>();
        foreach (var parameter in invocation.Method.Parameters)
        {
            var argument = invocation.Arguments.ElementAtOrDefault(parameter.Ordinal);
            var content = argument?.Traced
                ?? Traced.Plain(
                    new Unknown(
                        new Reason(invocation.Cause.Syntax, "depends on each element's position", Cure.Rewrite),
                        []
                    )
                );
            if (content.Value is Constant or GroupKey && invocation.Method.MethodKind != MethodKind.AnonymousFunction)
            {
                var label = new Label(LabelKind.Argument, parameter.Name, content.Value, 0);
                labels.Add(label);
                content = content with { Dependencies = [.. content.Dependencies, label] };
            }

            var slot = interpreter.Memory.Create(content, parameter);
            invocation.Scope.Declare(parameter.Canonical(), slot);
            if (argument is not null && parameter.RefKind is RefKind.Ref or RefKind.Out)
            {
                copiesBack.Add((argument.Operation, slot));
            }
        }

        if (invocation.Receiver is { } receiver && SetCatalog.ReceiverOf(invocation.Method) is { } extended)
        {
            invocation.Scope.Declare(extended, interpreter.Memory.Create(receiver.Traced, extended));
        }

        return copiesBack;
    }
}

/// <summary>What a body is run with.</summary>
internal sealed record Invocation(IMethodSymbol Method, Scope Scope, IReadOnlyList<Operand> Arguments, IOperation Cause)
{
    public Operand? Receiver { get; init; }
}
