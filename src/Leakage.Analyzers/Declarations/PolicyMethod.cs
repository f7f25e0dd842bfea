using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Leakage.Analyzers.Declarations;

/// <summary>What a [GeneratedPolicy] method is to return.</summary>
internal sealed record PolicyModel(
    string Quantity,
    InputModel Input,
    EquatableArray<BudgetModel> Budgets,
    Revealed Reveals
);

/// <summary>A [GeneratedPolicy] method that can be given a body, as plain values.</summary>
/// <param name="Enclosures">The declarations around it, the outermost first, such as "partial class Policies".</param>
/// <param name="Modifiers">Such as "public static partial".</param>
/// <param name="Name">As it is spelled in the source.</param>
internal sealed record PolicyMethod(EquatableArray<string> Enclosures, string Modifiers, string Name)
{
    /// <summary>The tool that generated code names in its [GeneratedCode].</summary>
    public const string Tool = "Leakage.Analyzers";

    /// <summary>Null where its declarations are invalid, which has been reported.</summary>
    public PolicyModel? Policy { get; init; }

    /// <exception cref="RefusalException">No body can be generated for it.</exception>
    public static PolicyMethod Of(ISymbol symbol, CancellationToken cancellation)
    {
        var method = symbol as IMethodSymbol;
        var definition = method?.PartialDefinitionPart ?? method;
        var syntax = definition?.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(cancellation);
        if (definition is null || syntax is not MethodDeclarationSyntax declaration || !CanBeImplemented(definition))
        {
            throw RefusalException.Invalid(
                "[GeneratedPolicy] must stand on a method like 'static partial Policy Salary();', with no parameters and no body."
            );
        }

        var types = declaration.Ancestors().OfType<TypeDeclarationSyntax>().Reverse().ToList();
        if (types.Find(type => !CanBeExtended(type)) is { } closed)
        {
            throw RefusalException.Invalid(
                $"[GeneratedPolicy] needs '{closed.Identifier.ValueText}' to be a partial type that is not local to its file."
            );
        }

        var space = definition.ContainingNamespace;
        string[] namespaces = space.IsGlobalNamespace ? [] : [$"namespace {space.ToDisplayString()}"];
        string modifiers = string.Join(" ", declaration.Modifiers.Select(modifier => modifier.Text));
        return new PolicyMethod([.. namespaces, .. types.Select(Heading)], modifiers, declaration.Identifier.Text);
    }

    /// <summary>The analyzer sees the method after the generator has given it a body.</summary>
    private static bool CanBeImplemented(IMethodSymbol method)
    {
        bool hasSignature =
            method
                is { IsPartialDefinition: true, IsStatic: true, Parameters.Length: 0, Arity: 0, RefKind: RefKind.None }
            && method.ReturnType.WithNullableAnnotation(NullableAnnotation.None).ToDisplayString()
                == "Leakage.Runtime.Policy";
        return hasSignature && (method.PartialImplementationPart is null || method.GetAttributes().Any(IsOurMark));
    }

    private static bool IsOurMark(AttributeData data) =>
        data is { AttributeClass.Name: "GeneratedCodeAttribute", ConstructorArguments: [{ Value: Tool }, _] };

    private static bool CanBeExtended(TypeDeclarationSyntax type) =>
        type.Modifiers.Any(SyntaxKind.PartialKeyword) && !type.Modifiers.Any(SyntaxKind.FileKeyword);

    private static string Heading(TypeDeclarationSyntax type)
    {
        string keyword = type.IsKind(SyntaxKind.RecordStructDeclaration) ? "record struct" : type.Keyword.Text;
        string heading = $"partial {keyword} {type.Identifier.Text}";
        if (type.TypeParameterList is not { } list)
        {
            return heading;
        }

        var parameters = list.Parameters.Select(parameter =>
            $"{parameter.VarianceKeyword.Text} {parameter.Identifier.Text}".Trim()
        );
        return $"{heading}<{string.Join(", ", parameters)}>";
    }
}
