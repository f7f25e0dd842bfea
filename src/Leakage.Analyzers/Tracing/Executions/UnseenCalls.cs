using Leakage.Analyzers.Declarations;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>
/// Counts the uses of marked methods in the source, apart from the interpreter. Whatever it did not reach and did not
/// rule out is reported, so that a gap in it cannot be a pass.
/// </summary>
internal sealed class UnseenCalls(TracedProject project)
{
    private ProjectDeclarations Declared => project.Declared;

    public void Report()
    {
        RequireMarkedMethod();
        foreach (var body in project.Relevant.All)
        {
            var uses = body.Operations.Where(operation =>
                project.Relevant.MarkOf(operation) is not null
                && !operation.IsInNameOf()
                && !IsImplementation(operation)
            );
            foreach (
                var underOneScope in uses.OrderBy(use => use.Syntax.SpanStart).GroupBy(StatingScopeOf, Symbols.Comparer)
            )
            {
                if (underOneScope.Key is { } scope)
                {
                    RequireOneAttributeEach([.. underOneScope.Where(use => !HasOwnSet(use))], scope);
                }
                else
                {
                    underOneScope.Where(IsUnseen).ToList().ForEach(ReportUnseen);
                }
            }
        }
    }

    private static bool IsBound(IOperation use) => use.Callee() is not null;

    private static string Describe(IOperation use) =>
        use switch
        {
            IInvalidOperation => "is in a call that does not compile",
            _ when !IsBound(use) => "is called through dynamic",
            _ => "stands in code that could not be followed",
        };

    private bool IsUnseen(IOperation use) => !IsBound(use) || project.WasMissed(use);

    private ISymbol? StatingScopeOf(IOperation use) =>
        StatedBodies.StatingScope(use.EnclosingSymbol(Declared.Cancellation), Declared.Annotations);

    private bool IsImplementation(IOperation use) =>
        use.EnclosingSymbol(Declared.Cancellation)
            .Scopes()
            .OfType<IMethodSymbol>()
            .Any(method => Declared.Methods.OfBody(method) is not null);

    private bool HasOwnSet(IOperation use) =>
        use.Callee() is IMethodSymbol method
        && method.Parameters.ElementAtOrDefault(project.Relevant.MarkOf(use)!.Inputs) is { } inputs
        && Declared.Sets.HolderFor(inputs) is not null;

    /// <summary>A library may leave the sums to those who reference it. A program has nobody to leave them to.</summary>
    private void RequireMarkedMethod()
    {
        var local = Declared.Annotations.Local;
        bool revealsNothing =
            !Declared.Methods.Declared.Any()
            && !local.Any(annotation => annotation.IsMark || annotation.Kind == AnnotationKind.Execution);
        if (
            revealsNothing
            && !Declared.Index.Compilation.IsLibrary()
            && local.FirstOrDefault(annotation => annotation.Kind == AnnotationKind.Participants) is { } set
        )
        {
            const string Message =
                "Participants are declared, but no method is marked, so no sum is checked. Put [SecureSum] or [SecureAverage] on the method that reveals one.";
            Declared.Sites.Report(new Finding(RuleIds.NotAnalysed, set.Site, Message));
        }
    }

    private void RequireOneAttributeEach(List<IOperation> uses, ISymbol scope)
    {
        int attributes = Declared.Annotations.On(scope, AnnotationKind.Execution).Count();
        if (uses.Count > attributes)
        {
            Report(
                uses[uses.Count - 1],
                $"This body has {Words.Count(uses.Count)} calls that reveal a sum, but only {Words.Count(attributes)} [Execution]. Declare one for each call."
            );
        }
    }

    private void ReportUnseen(IOperation use) =>
        Report(
            use,
            $"'{project.Relevant.MarkOf(use)!.Method.Name}' reveals a sum, but {Describe(use)}, so its participants cannot be traced. Call it directly."
        );

    private void Report(IOperation use, string message) =>
        Declared.Sites.Report(new Finding(RuleIds.NotAnalysed, Declared.Sites.Of(use.Syntax), message));
}
