using Leakage.Analyzers.Declarations;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Finds every use of a marked method, and makes each one executions or a finding.</summary>
internal sealed class TracedExecutions
{
    private const string Cure = "Build the argument from members that have [Participants], or declare the call with [Execution] on the method around it.";

    private readonly Declared declared;
    private readonly Bodies bodies;
    private readonly Changes changes;

    public TracedExecutions(Declared declared)
    {
        this.declared = declared;
        bodies = new Bodies(declared);
        changes = new Changes(declared, bodies);
    }

    public List<ExecutionModel> Read()
    {
        var executions = new List<ExecutionModel>();
        foreach (var body in bodies.Relevant)
        {
            new SetFlows(declared, bodies, changes).Check(body);
            var uses = body.Operations.Select(operation => (Operation: operation, Mark: MarkOf(operation))).Where(use => use.Mark is not null && !use.Operation.IsInNameOf())
                .Select(use => new Use(use.Operation, use.Mark!, Body.ScopeOf(use.Operation, declared.Cancellation)))
                .Where(use => !use.Scope.Scopes().OfType<IMethodSymbol>().Any(method => declared.Methods.OfBody(method) is not null) && !IsOverOwnSet(use))
                .OrderBy(use => use.Operation.Syntax.SpanStart).ToList();
            foreach (var covered in uses.GroupBy(DeclaringScope, Symbols.Comparer))
            {
                if (covered.Key is null)
                {
                    executions.AddRange(covered.SelectMany(use => Trace(use, body, isAlone: uses.Count == 1)));
                }
                else if (declared.Annotations.On(covered.Key, AnnotationKind.Execution).Count() is var stated && stated < covered.Count())
                {
                    Report(covered.Last().Operation.Syntax, $"This body has {Words.Count(covered.Count())} calls that reveal a sum, but only {Words.Count(stated)} [Execution]. Declare one for each call.");
                }
            }
        }

        return executions;
    }

    private Mark? MarkOf(IOperation operation) => operation switch
    {
        IInvocationOperation call => declared.Methods.OfCall(call.TargetMethod),
        IMethodReferenceOperation reference => declared.Methods.OfCall(reference.Method),
        IDynamicMemberReferenceOperation late => declared.Methods.Declared.FirstOrDefault(mark => mark.Method.Name == late.MemberName),
        IDynamicInvocationOperation { Operation: not IDynamicMemberReferenceOperation } or IInvalidOperation when operation.Syntax is InvocationExpressionSyntax invocation =>
            operation.SemanticModel!.GetMemberGroup(invocation.Expression, declared.Cancellation).OfType<IMethodSymbol>().Select(declared.Methods.OfCall).FirstOrDefault(mark => mark is not null),
        _ => null,
    };

    /// <summary>A method whose inputs parameter declares a set is one execution, whoever calls it.</summary>
    private bool IsOverOwnSet(Use use) => use is { Operation: IInvocationOperation call, Mark.Inputs: >= 0 and var inputs }
        && new[] { call.TargetMethod, declared.Methods.OfBody(call.TargetMethod)?.Method }.Any(method => method is not null && declared.Sets.HeldBy(method.Parameters[inputs]) is not null);

    private ISymbol? DeclaringScope(Use use) => use.Scope.Scopes().FirstOrDefault(scope => scope is IMethodSymbol && declared.Annotations.On(scope, AnnotationKind.Execution).Any());

    private List<ExecutionModel> Trace(Use use, Body body, bool isAlone)
    {
        if (use.Operation is not IInvocationOperation call)
        {
            string how = use.Operation is IMethodReferenceOperation ? "is used as a delegate" : use.Operation is IInvalidOperation ? "is in a call that does not compile" : "is called through dynamic";
            Report(use.Operation.Syntax, $"'{use.Mark.Method.Name}' reveals a sum, but {how}, so its participants cannot be traced. Call it directly, or declare the sum with [Execution] on the method around it.", use);
            return [];
        }

        var executions = new List<ExecutionModel>();
        var choices = new Choices();
        try
        {
            for (int pass = 0; pass == 0 || choices.Advance(); pass++)
            {
                executions.AddRange(pass < Limits.ExecutionsPerSite ? Pass(use, call, body, choices) : throw Limits.Exceeded("This call stands for too many executions", Limits.ExecutionsPerSite));
            }

            return executions;
        }
        catch (RefusalException refusal)
        {
            if (refusal is { Rule: RuleIds.NotAnalysed, Node: { } node })
            {
                Report(node, $"The participants of this sum cannot be traced: '{Quotation.Of(node, declared.Files)}' {refusal.Message}. {Cure}", use, isAlone ? PassThrough(use, call) : null);
            }
            else if (refusal.Rule is { } rule)
            {
                declared.Sites.Report(new Finding(rule, declared.Sites.Of(call.Syntax), refusal.Message));
            }

            // The rounds that were traced before the refusal are revealed all the same.
            return refusal.Rule == RuleIds.Limit ? [] : executions;
        }
    }

    private ExecutionModel[] Pass(Use use, IInvocationOperation call, Body body, Choices choices)
    {
        var tracer = new Tracer(declared, choices, own => new Variables(own, call, body, bodies, changes));
        try
        {
            var inputs = Tracer.Lazily(() => new CallInputs(tracer, call, use.Mark).People());
            if (choices.Current.Any() && !Loops.Reaches(tracer, call))
            {
                return [];
            }

            var runs = inputs is Unknown unknown ? throw unknown.Refusal : ((People)inputs).Runs;
            List<Slice> slices = [.. runs.Where(run => !run.IsEmpty).Select(run => ToSlice(run, use.Scope))];
            var further = runs.Select(run => ((Secret)run.Element).Property).OfType<ISymbol>().Append(use.Mark.Method);
            return slices.Count == 0 ? [] : [declared.Execution(use.Scope?.ReportName() + ExecutionLabel.Of(choices, declared.Files), declared.Sites.Of(call.Syntax), slices, use.Scope, further)];
        }
        catch (NotRunException)
        {
            return [];
        }
    }

    private Slice ToSlice(Run run, ISymbol? scope) => run.Element is Secret secret
        ? declared.Whole(new SetUse(run.Set, secret.Holder, secret.Property, null, scope), run.Rows) with { Start = run.Start, Count = run.Count, Weight = secret.Weight }
        : throw new InvalidOperationException("Only inputs reach a sum.");

    private static string? PassThrough(Use use, IInvocationOperation call) =>
        call.Arguments.FirstOrDefault(argument => argument.Parameter?.Ordinal == use.Mark.Inputs)?.Value.WithoutConversions() is IParameterReferenceOperation { Parameter: var parameter }
        && parameter.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.Ordinary or MethodKind.LocalFunction } helper && Symbols.Comparer.Equals(helper, use.Scope)
        && parameter.GetAttributes().IsEmpty && !call.Ancestors().Any(ancestor => ancestor is ILoopOperation)
        && !call.Ancestors().Last().Descendants().Any(other => other is IParameterReferenceOperation again && Symbols.Comparer.Equals(again.Parameter, parameter) && (again.IsWritten() || again.Parent is IInvocationOperation))
            ? $"{use.Mark.Kind} {parameter.Name}"
            : null;

    private void Report(SyntaxNode node, string message, Use? use = null, string? passThrough = null) => declared.Sites.Report(new Finding(RuleIds.NotAnalysed, declared.Sites.Of(node), message)
    {
        OtherSites = use is null || use.Operation.Syntax == node ? [] : [declared.Sites.Of(use.Operation.Syntax)],
        Properties = [.. use is null ? [] : new[] { (PropertyNames.Declarable, use.Scope?.ReportName() ?? "") }, .. passThrough is null ? [] : new[] { (PropertyNames.PassThrough, passThrough) }],
    });

    private sealed record Use(IOperation Operation, Mark Mark, ISymbol? Scope);
}
