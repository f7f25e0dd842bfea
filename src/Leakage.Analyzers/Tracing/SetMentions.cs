using Leakage.Analyzers.Declarations;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Tells whether people's inputs can flow into an expression, by any path and whether or not it can be traced.</summary>
internal static class SetMentions
{
    /// <param name="expression">The expression, with everything that is ever put into the locals that it names.</param>
    /// <param name="body">The code around it.</param>
    /// <param name="isPersonal">Whether a variable or member holds inputs.</param>
    public static bool In(IOperation expression, Body body, Func<ISymbol, bool> isPersonal)
    {
        var seen = new HashSet<ISymbol>(Symbols.Comparer);
        for (var pending = new Stack<IOperation>([expression]); pending.Count > 0;)
        {
            var operation = pending.Pop();
            if (operation is INameOfOperation or IPropertyReferenceOperation { Property.Name: "Length" or "Count" } or IInvocationOperation { TargetMethod: { Name: "Count", Parameters.Length: 1 } })
            {
                continue;
            }

            var symbol = Body.Referenced(operation);
            if (symbol is not null && isPersonal(symbol))
            {
                return true;
            }

            foreach (var next in operation.ChildOperations.Concat(symbol is ILocalSymbol && seen.Add(symbol) ? Sources(symbol, body) : []))
            {
                pending.Push(next);
            }
        }

        return false;
    }

    public static bool In(IOperation expression, Body body, SetCatalog sets) => In(expression, body, symbol => sets.HeldBy(symbol) is not null);

    private static IEnumerable<IOperation> Sources(ISymbol local, Body body)
    {
        var declarator = body.Declarator(local);
        var filled = body.Mentions(local).SelectMany(mention => mention.Ancestors().Take(3).Select(use => use switch
        {
            IAssignmentOperation assignment when assignment.Target.DescendantsAndSelf().Contains(mention) => assignment.Value,
            IInvocationOperation call when call.Instance == mention || (call.TargetMethod.Name.StartsWith("Copy", StringComparison.Ordinal) && call.TargetMethod.IsFramework()) => call,
            _ => null,
        }));
        return filled.Concat([declarator?.GetVariableInitializer()?.Value, (declarator?.Parent as IForEachLoopOperation)?.Collection]).OfType<IOperation>();
    }
}
