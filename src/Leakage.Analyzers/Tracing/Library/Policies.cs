using Leakage.Analyzers.Declarations;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Reads a policy off the expression that makes it, through members and locals that cannot change.</summary>
internal sealed class Policies(ProjectDeclarations declared)
{
    private const int MaxDepth = 8;

    /// <summary>Of the admitting call that an expression is, or reads a part of.</summary>
    public ShownPolicy OfAdmission(IOperation expression, int depth = 0)
    {
        if (expression is IInvocationOperation call && Ledgers.IsOfLedger(call.TargetMethod))
        {
            var policy = call.Arguments.FirstOrDefault(argument => argument.Parameter?.Name == "policy");
            return policy is null ? ShownPolicy.Least : Of(policy.Value, depth);
        }

        var source = expression switch
        {
            ILocalReferenceOperation local => SourceOf(local),
            IMemberReferenceOperation member when IsLedgersOrFramework(member.Member) => member.Instance,
            IInvocationOperation other when other.TargetMethod.IsFramework() && other.Arguments.All(IsFlag) =>
                other.Instance,
            IAwaitOperation or IConversionOperation => expression.ChildOperations.First(),
            _ => null,
        };
        return source is null || depth > 2 * MaxDepth ? ShownPolicy.Least : OfAdmission(source, depth + 1);
    }

    private static bool IsFlag(IArgumentOperation argument) => argument.Value.ConstantValue.HasValue;

    private static bool IsLedgersOrFramework(ISymbol member) =>
        member.IsFramework() || member.ContainingNamespace.ToDisplayString() == Ledgers.Namespace;

    private static bool IsOfPolicy(IMethodSymbol method) =>
        method.ContainingType.Name == "Policy" && method.ContainingNamespace.ToDisplayString() == Ledgers.Namespace;

    /// <summary>The initializer of a local that is written nowhere else, or the collection that a loop takes it from.</summary>
    private static IOperation? SourceOf(ILocalReferenceOperation reference)
    {
        var body = reference.Ancestors().Last().Descendants().ToList();
        bool IsLocal(ISymbol symbol) => Symbols.Comparer.Equals(symbol, reference.Local);

        var uses = body.OfType<ILocalReferenceOperation>().Where(use => IsLocal(use.Local) && !use.IsDeclaration);
        if (uses.Any(IsWritten))
        {
            return null;
        }

        var loop = body.OfType<IForEachLoopOperation>().FirstOrDefault(each => each.Locals.Any(IsLocal));
        var declarator = body.OfType<IVariableDeclaratorOperation>().FirstOrDefault(own => IsLocal(own.Symbol));
        return loop?.Collection ?? declarator?.GetVariableInitializer()?.Value;
    }

    private static bool IsWritten(IOperation use) =>
        use.Parent switch
        {
            IAssignmentOperation assignment => assignment.Target == use,
            IArgumentOperation argument => argument.Parameter?.RefKind is RefKind.Ref or RefKind.Out,
            ITupleOperation
            or IVariableInitializerOperation { Syntax: EqualsValueClauseSyntax { Value: RefExpressionSyntax } } => true,
            _ => false,
        };

    private static Revealed RevealedBy(IOperation output) =>
        output.WithoutConversions() switch
        {
            IPropertyReferenceOperation { Property: { IsStatic: true, Name: var name } property }
                when property.ContainingType.ToDisplayString() == "Leakage.Engine.Output"
                    && Enum.TryParse(name, out Revealed revealed) => revealed,
            _ => Revealed.Sum,
        };

    private ShownPolicy Of(IOperation expression, int depth)
    {
        switch (expression.WithoutConversions())
        {
            case var _ when depth > 3 * MaxDepth:
                return ShownPolicy.Least;
            case IInvocationOperation call when declared.Policies.PolicyOf(call.TargetMethod) is { } generated:
                return new ShownPolicy(generated.Reveals, generated.Input.Dimensions is not null);
            case IInvocationOperation { Instance: { } original } call when IsOfPolicy(call.TargetMethod):
                var shown = Of(original, depth + 1);
                return call.TargetMethod.Name == "Revealing"
                    ? shown with
                    {
                        Reveals = RevealedBy(call.Arguments[0].Value),
                    }
                    : shown;
            case IObjectCreationOperation creation:
                var calls = creation.Descendants().OfType<IInvocationOperation>();
                return ShownPolicy.Least with
                {
                    HasDimensions = calls.Any(call => call.TargetMethod.Name == "WithDimensions"),
                };
            case ILocalReferenceOperation local when SourceOf(local) is { } initializer:
                return Of(initializer, depth + 1);
            case { } member when FixedValueOf(member.Referenced() ?? member.Callee()) is { } value:
                return Of(value, depth + 1);
            default:
                return ShownPolicy.Least;
        }
    }

    /// <summary>The one expression of a member that nothing overrides, and that no constructor can write.</summary>
    private IOperation? FixedValueOf(ISymbol? member)
    {
        if (member is not { IsVirtual: false, IsOverride: false, DeclaringSyntaxReferences: [var reference] })
        {
            return null;
        }

        bool isReadOnly = member is IFieldSymbol { IsReadOnly: true } or IPropertySymbol { IsReadOnly: true };
        var expression = reference.GetSyntax(declared.Cancellation) switch
        {
            MethodDeclarationSyntax method => method.ExpressionBody?.Expression,
            PropertyDeclarationSyntax { ExpressionBody: { } body } => body.Expression,
            PropertyDeclarationSyntax property when isReadOnly && !IsNamedInConstructor(member) => property
                .Initializer
                ?.Value,
            VariableDeclaratorSyntax field when isReadOnly && !IsNamedInConstructor(member) => field.Initializer?.Value,
            _ => null,
        };
        bool isOwnCode = expression is not null && declared.Index.Compilation.ContainsSyntaxTree(expression.SyntaxTree);
        return isOwnCode
            ? declared.Index.Model(expression!.SyntaxTree).GetOperation(expression, declared.Cancellation)
            : null;
    }

    private bool IsNamedInConstructor(ISymbol member) =>
        member
            .ContainingType.Constructors.SelectMany(constructor => constructor.DeclaringSyntaxReferences)
            .Select(reference => reference.GetSyntax(declared.Cancellation))
            .OfType<ConstructorDeclarationSyntax>()
            .Any(constructor => constructor.DescendantTokens().Any(token => token.ValueText == member.Name));
}
