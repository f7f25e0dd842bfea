using Leakage.Analyzers.Declarations;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Runs the body that the interpreter begins with. Its arguments and its object are unknown.</summary>
internal sealed class FirstRun(Interpreter interpreter)
{
    private Body Body => interpreter.Start.Body;

    /// <param name="mark">Set where the body is that of a marked method.</param>
    public void Run(Mark? mark)
    {
        var owner = Body.Owner;
        var self = owner.IsStatic ? null : interpreter.Project.SelfOf(owner.ContainingType, Body.Root);
        interpreter.Scope = new Scope(parent: null, self);
        if (interpreter.Start.Kind == StartKind.Handler)
        {
            interpreter.Repetition = new Repetition("a request handler", Outer: null) { Since = 0 };
        }

        if (Body.Root is ISymbolInitializerOperation initialiser)
        {
            interpreter.Members.Write(self, owner.Canonical(), interpreter.Trace(initialiser.Value), initialiser.Value);
        }
        else
        {
            RunMethod((IMethodSymbol)owner, mark);
        }

        interpreter.Delegates.Finish();
    }

    private void RunMethod(IMethodSymbol method, Mark? mark)
    {
        List<Operand> arguments = [.. method.Parameters.Select(UnknownArgument)];
        var extended = SetCatalog.ReceiverOf(method);
        var receiver = extended is null ? null : UnknownArgument(extended);
        if (mark is not null)
        {
            interpreter.Protocol = new Protocol(
                mark,
                method,
                InputsOf(mark, method, [.. arguments.Append(receiver).OfType<Operand>()])
            );
        }

        if (interpreter.Start.Kind == StartKind.Handler)
        {
            NoteRequest(method, arguments);
        }

        var invocation = new Invocation(method, interpreter.Scope, arguments, Body.Root) { Receiver = receiver };
        var result = interpreter
            .Dependencies.Capture(() => interpreter.Calls.Following.Run(invocation, Body.Root))
            .Value;
        if (interpreter.Protocol is { } protocol)
        {
            interpreter.Observe(
                new ProtocolResult(
                    Body.Root,
                    interpreter.Context,
                    protocol,
                    new Shares(interpreter, Body.Root).Reduce(result),
                    result
                )
            );
        }

        interpreter.Delegates.EscapeAll([result], Body.Root);
        if (
            result is ListRef { Holder: not null }
            && interpreter.Start.Kind == StartKind.Uncalled
            && method.MethodKind == MethodKind.Ordinary
            && CollectionKinds.IsChangeable(method.ReturnType)
        )
        {
            interpreter.Lists.Change(result, ChangeKind.Possible, Body.Root);
        }
    }

    private EquatableArray<Population> InputsOf(Mark mark, IMethodSymbol method, List<Operand> arguments)
    {
        if (!mark.HasInputsParameter)
        {
            return Origins.Of(arguments.Select(argument => argument.Value));
        }

        var sets = interpreter.Project.Declared.Sets;
        if (sets.HolderFor(method.Parameters[mark.Inputs]) is { } holder)
        {
            return [.. sets.HeldBy(holder)!.Select(interpreter.Project.PopulationOf)];
        }

        return Origins.Of(arguments[mark.Inputs].Value);
    }

    /// <summary>A framework fills a handler's parameters from each request.</summary>
    private void NoteRequest(IMethodSymbol method, List<Operand> arguments)
    {
        interpreter.Fills.Pass(new Call(Body.Root, method, arguments));
        foreach (
            var parameter in method.Parameters.Where(parameter =>
                interpreter.Project.Relevant.HasSets(parameter.Type) && !IsFromServices(parameter)
            )
        )
        {
            interpreter.Observe(new OutsideObject(Body.Root, interpreter.Context, parameter.Type, "a request"));
        }
    }

    private static bool IsFromServices(IParameterSymbol parameter) =>
        parameter.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == "FromServicesAttribute");

    private Operand UnknownArgument(IParameterSymbol parameter)
    {
        var unknown = new Unknown(Parameters.WhyUnknown(parameter, Body.Root), []) { IsHandedIn = true };
        return new Operand(Body.Root, Traced.Plain(interpreter.Unknown(parameter.Type, unknown)), parameter);
    }
}
