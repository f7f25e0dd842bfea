using Leakage.Analyzers.Declarations;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Leakage.Analyzers.Doubts;

/// <summary>LEAK011: a budget, an input, a set or a check of the count governs no execution.</summary>
/// <param name="declared">The project's attributes.</param>
/// <param name="executions">All that are judged here, under their final names.</param>
/// <param name="hasLedger">Whether a ledger admits some sums. Sets and inputs may then just describe its people.</param>
internal sealed class UnusedCheck(
    ProjectDeclarations declared,
    IReadOnlyList<ExecutionModel> executions,
    bool hasLedger
)
{
    private const string CountCheck = "EnsureParticipants";

    private readonly HashSet<string> summedSets =
    [
        .. executions.SelectMany(execution => execution.Slices).Select(slice => slice.Set),
    ];

    public void Run()
    {
        // A declaration may well be meant for a sum that could not be analysed.
        if (
            declared.Annotations.Local.Count + executions.Count == 0
            || declared.Sites.Findings.Any(finding => finding.IsGap)
        )
        {
            return;
        }

        var reliedOn = declared.Sets.All.Where(set => summedSets.Contains(set.Id) || IsUsableElsewhere(set)).ToList();
        var policyScopes = declared.Policies.MethodSymbols.SelectMany(Symbols.Scopes).ToList();
        declared.Budgets.Governing([.. reliedOn.SelectMany(ProjectDeclarations.BudgetScopesOf), .. policyScopes]);
        foreach (
            var annotation in declared.Annotations.Local.Where(annotation =>
                !IsUsed(annotation, reliedOn) && !IsUsableElsewhere(annotation)
            )
        )
        {
            Report(annotation.Site, Message(annotation));
        }

        CheckCountChecks();
    }

    private static string Message(Annotation annotation) =>
        annotation.Kind switch
        {
            AnnotationKind.LossBudget =>
                "This budget governs no execution. A budget counts around a set or a sum, and on a caller of the sum, a row type or the marked method. Move it there, or remove it.",
            AnnotationKind.PrivateInput =>
                "This input governs no execution. An input counts on the selected row property, on the member that holds the set, and around those. Move it there, or remove it.",
            _ =>
                "This set is in no execution. Check that the method which reveals its sum is marked, or remove the declaration.",
        };

    private bool IsUsed(Annotation annotation, List<DeclaredSet> reliedOn) =>
        annotation.Kind switch
        {
            AnnotationKind.LossBudget => declared.Budgets.Governs(annotation),
            AnnotationKind.PrivateInput => hasLedger || IsInputUsed(annotation, reliedOn),
            AnnotationKind.Participants => hasLedger
                || !declared.Sets.All.Except(reliedOn).Any(set => set.Sites.Contains(annotation.Site)),
            _ => true,
        };

    /// <summary>A default on a type or an assembly is there to be overridden, so it need only have been considered.</summary>
    private bool IsInputUsed(Annotation annotation, List<DeclaredSet> reliedOn)
    {
        bool isDefault = annotation.Owner is INamedTypeSymbol or IAssemblySymbol;
        var aroundSets = reliedOn.SelectMany(set => set.Declarers.Concat(set.Holders)).SelectMany(Symbols.Scopes);
        return declared.Inputs.WasChosen(annotation.Site)
            || (
                isDefault
                && (
                    declared.Inputs.WasConsidered(annotation.Site)
                    || aroundSets.Contains(annotation.Owner, Symbols.Comparer)
                )
            )
            || reliedOn.Exists(set =>
                (set.IsAttacker || !summedSets.Contains(set.Id))
                && set.Holders.Contains(annotation.Owner, Symbols.Comparer)
            )
            || declared.Policies.MethodSymbols.SelectMany(Symbols.Scopes).Contains(annotation.Owner, Symbols.Comparer);
    }

    private bool IsUsableElsewhere(DeclaredSet set) =>
        set.IsCounted && set.IsVisibleOutside && declared.Index.Compilation.IsLibrary();

    /// <summary>Another project can select a public row property, derive from a public type, or call a public marked method.</summary>
    private bool IsUsableElsewhere(Annotation annotation)
    {
        var owner = annotation.Owner;
        if (
            annotation.Kind == AnnotationKind.Participants
            || !declared.Index.Compilation.IsLibrary()
            || !owner.IsVisibleOutside()
        )
        {
            return false;
        }

        bool isBudget = annotation.Kind == AnnotationKind.LossBudget;
        return owner switch
        {
            IPropertySymbol or IFieldSymbol => !owner.IsStatic
                && !owner.ValueType().IsCollection()
                && (!isBudget || declared.Annotations.Has(owner, AnnotationKind.PrivateInput)),
            IMethodSymbol method => isBudget
                && (method.IsVirtual || method.IsAbstract || declared.Methods.OfBody(method) is not null),
            INamedTypeSymbol type => isBudget
                && (!(type.IsSealed || type.IsStatic) || type.GetMembers().Any(HasInputOrMark)),
            _ => false,
        };
    }

    private bool HasInputOrMark(ISymbol member) =>
        declared
            .Annotations.On(member)
            .Any(annotation => annotation.IsMark || annotation.Kind == AnnotationKind.PrivateInput);

    /// <summary>By syntax, since the generator reads the project before the class exists.</summary>
    private void CheckCountChecks()
    {
        List<string> names = [.. executions.Select(execution => execution.Name)];
        foreach (var token in declared.Index.Identifiers([CountCheck]))
        {
            if (
                token.Parent?.FirstAncestorOrSelf<InvocationExpressionSyntax>() is not { } call
                || !IsGeneratedCheck(call, token)
            )
            {
                continue;
            }

            var arguments = call.ArgumentList.Arguments;
            var argument = arguments.FirstOrDefault(one => one.NameColon?.Name.Identifier.ValueText == "execution")
                ?? arguments.FirstOrDefault();
            var model = declared.Index.Model(call.SyntaxTree);
            if (
                argument is not null
                && model.GetConstantValue(argument.Expression, declared.Cancellation).Value is string name
                && !names.Contains(name)
            )
            {
                Report(
                    declared.Sites.Of(argument),
                    $"No execution is called '{name}', so this call of {CountCheck} throws when it runs.{Words.Suggestion(name, names)}"
                );
            }
        }
    }

    private bool IsGeneratedCheck(InvocationExpressionSyntax call, SyntaxToken name)
    {
        var method = declared.Index.Model(call.SyntaxTree).GetSymbolInfo(call, declared.Cancellation).Symbol;
        bool isOwnClass =
            method is null
            || (
                method.ContainingType?.Name == GeneratedReport.Name
                && Symbols.Comparer.Equals(method.ContainingAssembly, declared.Index.Compilation.Assembly)
            );
        return isOwnClass && call.Expression.GetLastToken() == name;
    }

    private void Report(int site, string message) => declared.Sites.Report(new Finding(RuleIds.Unused, site, message));
}
