using Leakage.Analyzers.Declarations;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>The calls of <c>Dispose</c> that a <c>using</c> makes.</summary>
internal sealed class Disposals(Interpreter interpreter)
{
    public void VisitUsing(IUsingOperation statement)
    {
        var resource = interpreter.Evaluate(statement.Resources);
        interpreter.Evaluate(statement.Body);
        Dispose(resource, statement.Resources);
        DisposeDeclared(statement.Resources);
    }

    /// <summary>For the variables of a <c>using</c>, where their scope ends.</summary>
    public void DisposeDeclared(IOperation declarations)
    {
        foreach (var declarator in declarations.Descendants().OfType<IVariableDeclaratorOperation>())
        {
            if (declarator.Symbol.IsUsing && interpreter.Scope.Find(declarator.Symbol)?.Content is { } content)
            {
                Dispose(content.Value, declarator);
            }
        }
    }

    private void Dispose(Value resource, IOperation cause)
    {
        foreach (var instance in Alternatives.ArmsOf(resource).Select(arm => arm.Value).OfType<Instance>())
        {
            var methods = SetCatalog
                .Lineage(instance.Type)
                .SelectMany(type => type.GetMembers())
                .OfType<IMethodSymbol>();
            var dispose = methods.FirstOrDefault(method =>
                method is { Name: "Dispose" or "DisposeAsync", Parameters.IsEmpty: true }
            );
            if (dispose is null || !instance.Type.IsInSource())
            {
                continue;
            }

            // It also runs on the paths that have left the scope already.
            bool wasReachable = interpreter.Flow.IsReachable;
            interpreter.Flow.IsReachable = true;
            var call = new Call(
                cause,
                Dispatch.Resolve(dispose, instance.Type),
                [new Operand(cause, Traced.Plain(instance))]
            );
            interpreter.Variables.WithUncertainEffects(cause, () => interpreter.Calls.Invoke(call));
            interpreter.Flow.IsReachable = wasReachable;
        }
    }
}
