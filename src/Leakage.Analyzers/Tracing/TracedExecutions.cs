using Leakage.Analyzers.Declarations;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Finds every use of a marked method, and makes each one executions or a finding.</summary>
internal sealed class TracedExecutions(ProjectDeclarations declared, IReadOnlyList<ExecutionModel> stated)
{
    private const string Cure =
        "Write it with members that have [Participants], roster columns and constants. Failing that, declare the call with [Execution] on the method around it.";

    private readonly Code code = new(declared);

    public List<ExecutionModel> Read()
    {
        var executions = new List<ExecutionModel>();
        RequireMarkedMethod();
        new SetFlows(code).Check();
        foreach (var body in code.Bodies.Relevant)
        {
            var uses = body
                .Operations.Select(operation => (Operation: operation, Mark: MarkOf(operation)))
                .Where(use => use.Mark is not null && !use.Operation.IsInNameOf())
                .Select(use => new Use(
                    use.Operation,
                    use.Mark!,
                    Body.ScopeOf(use.Operation, declared.Cancellation),
                    body
                ))
                .Where(use => !IsImplementation(use) && !IsOverOwnSet(use))
                .OrderBy(use => use.Operation.Syntax.SpanStart)
                .ToList();
            foreach (var covered in uses.GroupBy(DeclaringScope, Symbols.Comparer))
            {
                if (covered.Key is { } scope)
                {
                    RequireDeclared(
                        [.. covered],
                        [
                            .. declared
                                .Annotations.On(scope, AnnotationKind.Execution)
                                .Select(annotation => annotation.Site),
                        ]
                    );
                }
                else
                {
                    executions.AddRange(covered.SelectMany(use => Trace(use, isAlone: uses.Count == 1)));
                }
            }
        }

        return executions;
    }

    /// <summary>A library may leave the sums to those who reference it. A program has nobody to leave them to.</summary>
    private void RequireMarkedMethod()
    {
        var local = declared.Annotations.Local;
        if (
            declared.Index.Compilation.Options.OutputKind
                is OutputKind.ConsoleApplication
                    or OutputKind.WindowsApplication
            && !declared.Methods.Declared.Any()
            && !local.Any(annotation => annotation.IsMark || annotation.Kind == AnnotationKind.Execution)
            && local.FirstOrDefault(annotation => annotation.Kind == AnnotationKind.Participants) is { } set
        )
        {
            declared.Sites.Report(
                new Finding(
                    RuleIds.NotAnalysed,
                    set.Site,
                    "Participants are declared, but no method is marked, so no sum is checked. Put [SecureSum] or [SecureAverage] on the method that reveals one."
                )
            );
        }
    }

    /// <summary>Declarations are trusted, but not where the code plainly reveals more sums than they stand for.</summary>
    private void RequireDeclared(List<Use> uses, List<int> sites)
    {
        int cells = stated.Count(execution => sites.Contains(execution.Site));
        if (uses.Count > sites.Count)
        {
            Report(
                uses[uses.Count - 1].Operation.Syntax,
                $"This body has {Words.Count(uses.Count)} calls that reveal a sum, but only {Words.Count(sites.Count)} [Execution]. Declare one for each call."
            );
        }
        else if (
            sites.TrueForAll(site => stated.Any(execution => execution.Site == site))
            && uses.Sum(DifferentSums) is var sums
            && sums > cells
        )
        {
            Report(
                uses[uses.Count - 1].Operation.Syntax,
                $"Through its loops, conditions or callers this body reveals {Words.Count(sums)} different sums, but declares only {Words.Count(cells)}. Declare each of them, or let them be traced."
            );
        }
    }

    /// <summary>As many as tracing finds; or, where it stops at a parameter, as many as that is given different arguments.</summary>
    private int DifferentSums(Use use)
    {
        var unsliced = declared.Sets.All.Where(set => !set.IsSliced).ToList();
        var executions = new List<ExecutionModel>();
        var refusal = use.Operation is IInvocationOperation call ? Unroll(use, call, executions) : null;
        unsliced.ForEach(set => set.IsSliced = false);
        var stop = refusal is UntracedException { Node: var node }
            ? use
                .Body.Operations.OfType<IParameterReferenceOperation>()
                .FirstOrDefault(reference => reference.Syntax == node && reference.Type.IsCollection())
            : null;
        return Math.Max(
            1,
            stop is null
                ? executions.Select(execution => execution.Slices).Distinct().Count()
                : code
                    .Origins.Arguments(stop.Parameter, use.Body)
                    .Where(argument => code.Origins.Of(argument.Value, argument.Body) is not null)
                    .Select(argument => argument.Value.Syntax.ToString())
                    .Distinct()
                    .Count()
        );
    }

    private Mark? MarkOf(IOperation operation) =>
        operation switch
        {
            IInvocationOperation call => declared.Methods.OfCall(call.TargetMethod),
            IMethodReferenceOperation reference => declared.Methods.OfCall(reference.Method),
            IDynamicMemberReferenceOperation late => declared.Methods.Declared.FirstOrDefault(mark =>
                mark.Method.Name == late.MemberName
            ),
            IDynamicInvocationOperation { Operation: not IDynamicMemberReferenceOperation }
            or IInvalidOperation when operation.Syntax is InvocationExpressionSyntax invocation => operation
                .SemanticModel!.GetMemberGroup(invocation.Expression, declared.Cancellation)
                .OfType<IMethodSymbol>()
                .Select(declared.Methods.OfCall)
                .FirstOrDefault(mark => mark is not null),
            _ => null,
        };

    /// <summary>A call inside a marked method is part of its protocol, unless it brings in a set from outside that method.</summary>
    private bool IsImplementation(Use use)
    {
        if (
            use
                .Scope.Scopes()
                .OfType<IMethodSymbol>()
                .FirstOrDefault(method => declared.Methods.OfBody(method) is not null)
            is not { } marked
        )
        {
            return false;
        }

        if (
            use
                .Operation.Descendants()
                .Select(Body.Referenced)
                .FirstOrDefault(symbol =>
                    symbol is not (null or IParameterSymbol) && declared.Sets.HeldBy(symbol) is not null
                )
                is { } outside
            && DeclaringScope(use) is null
        )
        {
            Report(
                use.Operation.Syntax,
                $"Calls inside the marked method '{marked.Name}' are taken to reveal only the sum of its inputs, but this one uses '{outside.Name}'. Pass those people in, or move the call out."
            );
        }
        else if (DeclaringScope(use) is null && ReturnsPart(use, marked))
        {
            Report(
                use.Operation.Syntax,
                $"The marked method '{marked.Name}' is taken to reveal only the sum of all its inputs, but returns this sum of a part. Choose the people at its calls, or mark only the method that it calls."
            );
        }

        return true;
    }

    /// <summary>A protocol may well add up partial sums, so only one that is handed out as it is counts.</summary>
    private static bool ReturnsPart(Use use, IMethodSymbol marked) =>
        use is { Operation: IInvocationOperation call }
        && !Symbols.Comparer.Equals(call.TargetMethod.Canonical(), marked.Canonical())
        && call.Ancestors()
            .FirstOrDefault(above => above is not (IConversionOperation or ITupleOperation or IAwaitOperation))
            is IReturnOperation
        && call.Arguments.Where(argument => argument.Parameter?.Ordinal == use.Mark.Inputs)
            .SelectMany(argument => argument.Descendants())
            .Any(part => Draws.IsGroup(part) || (Draws.Narrows(part) && Symbols.Comparer.Equals(use.Scope, marked)));

    /// <summary>A method whose inputs parameter declares a set is one execution, whoever calls it.</summary>
    private bool IsOverOwnSet(Use use) =>
        use is { Operation: IInvocationOperation call, Mark.Inputs: >= 0 and var inputs }
        && new[] { call.TargetMethod, declared.Methods.OfBody(call.TargetMethod)?.Method }.Any(method =>
            method is not null && declared.Sets.HeldBy(method.Parameters[inputs]) is not null
        );

    private ISymbol? DeclaringScope(Use use) =>
        use
            .Scope.Scopes()
            .FirstOrDefault(scope =>
                scope is IMethodSymbol && declared.Annotations.On(scope, AnnotationKind.Execution).Any()
            );

    private List<ExecutionModel> Trace(Use use, bool isAlone)
    {
        if (use.Operation is not IInvocationOperation call)
        {
            string how =
                use.Operation is IMethodReferenceOperation ? "is used as a delegate"
                : use.Operation is IInvalidOperation ? "is in a call that does not compile"
                : "is called through dynamic";
            Report(
                use.Operation.Syntax,
                $"'{use.Mark.Method.Name}' reveals a sum, but {how}, so its participants cannot be traced. Call it directly, or declare the sum with [Execution] on the method around it.",
                use
            );
            return [];
        }

        var executions = new List<ExecutionModel>();
        var refusal = Unroll(use, call, executions);
        if (refusal is UntracedException { Rule: RuleIds.NotAnalysed, Node: var node })
        {
            Report(
                node,
                $"The participants of this sum cannot be traced: '{Quotation.Of(node, declared.Files)}' {refusal.Message}. {Cure}",
                use,
                isAlone ? FindPassThrough(use, call) : null
            );
        }
        else if (refusal?.Rule is { } rule)
        {
            declared.Sites.Report(new Finding(rule, declared.Sites.Of(call.Syntax), refusal.Message));
        }

        // The rounds that were traced before a refusal are revealed all the same.
        return refusal?.Rule == RuleIds.Limit ? [] : executions;
    }

    /// <summary>Adds an execution for each pass, until one is refused.</summary>
    private RefusalException? Unroll(Use use, IInvocationOperation call, List<ExecutionModel> executions)
    {
        var choices = new Choices();
        try
        {
            for (int pass = 0; pass == 0 || choices.Advance(); pass++)
            {
                executions.AddRange(
                    pass < Limits.ExecutionsPerSite
                        ? Pass(use, call, choices)
                        : throw Limits.Exceeded("This call stands for too many executions", Limits.ExecutionsPerSite)
                );
            }

            return null;
        }
        catch (RefusalException refusal)
        {
            return refusal;
        }
    }

    private ExecutionModel[] Pass(Use use, IInvocationOperation call, Choices choices)
    {
        var tracer = new Tracer(code, call, use.Body, choices);
        try
        {
            var inputs = Tracer.Lazily(() => new CallInputs(tracer, code.Bodies, call, use.Mark).People());
            if (choices.Current.Any() && !Loops.Reaches(tracer, call))
            {
                return [];
            }

            var runs = inputs is Unknown unknown ? throw unknown.Refusal : ((People)inputs).Runs;
            List<Slice> slices = [.. runs.Where(run => !run.IsEmpty).Select(run => ToSlice(run, use.Scope))];
            var further = runs.Select(run => ((Secret)run.Element).Property).OfType<ISymbol>().Append(use.Mark.Method);
            return slices.Count == 0
                ? []
                :
                [
                    declared.CreateExecution(
                        use.Scope?.ReportName() + ExecutionLabel.Of(choices, declared.Files),
                        declared.Sites.Of(call.Syntax),
                        slices,
                        [.. use.Scope.Scopes(), .. further]
                    ),
                ];
        }
        catch (NotRunException)
        {
            return [];
        }
    }

    private Slice ToSlice(Run run, ISymbol? scope) =>
        run.Element is Secret secret
            ? declared.SliceOf(
                new SetUse(run.Set)
                {
                    Holder = secret.Holder,
                    Property = secret.Property,
                    Scope = scope,
                },
                run.Rows
            ) with
            {
                Start = run.Start,
                Count = run.Count,
                Weight = secret.Weight,
            }
            : throw new InvalidOperationException("Only inputs reach a sum.");

    /// <summary>For the fix that marks a helper: it must hand on its parameter once, and as it came.</summary>
    private PassThrough? FindPassThrough(Use use, IInvocationOperation call) =>
        call
            .Arguments.FirstOrDefault(argument => argument.Parameter?.Ordinal == use.Mark.Inputs)
            ?.Value.WithoutConversions()
            is IParameterReferenceOperation { Parameter: var parameter }
        && parameter.ContainingSymbol
            is IMethodSymbol { MethodKind: MethodKind.Ordinary or MethodKind.LocalFunction } helper
        && Symbols.Comparer.Equals(helper, use.Scope)
        && declared.Sets.HeldBy(parameter) is null
        && code.Changes.Around(parameter, use.Body) is null
            ? new PassThrough(use.Mark.Kind.ToString(), parameter.Name)
            : null;

    private void Report(SyntaxNode node, string message, Use? use = null, PassThrough? passThrough = null) =>
        declared.Sites.Report(
            new Finding(RuleIds.NotAnalysed, declared.Sites.Of(node), message)
            {
                OtherSites =
                    use is null || use.Operation.Syntax == node ? [] : [declared.Sites.Of(use.Operation.Syntax)],
                ExecutionName = use is null ? null : use.Scope?.ReportName() ?? "",
                PassThrough = passThrough,
            }
        );

    private sealed record Use(IOperation Operation, Mark Mark, ISymbol? Scope, Body Body);
}
