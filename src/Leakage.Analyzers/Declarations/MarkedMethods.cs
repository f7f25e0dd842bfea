using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Leakage.Analyzers.Declarations;

/// <summary>A method that reveals a sum. <c>Inputs</c> is the parameter's position, or -1 where no parameter holds them.</summary>
internal sealed record Mark(IMethodSymbol Method, AnnotationKind Kind, int Inputs);

/// <summary>Knows which methods reveal a sum.</summary>
internal sealed class MarkedMethods
{
    /// <summary>The TypeKind of a C# 14 extension block, whose receiver is no parameter of its methods.</summary>
    private const TypeKind ExtensionBlock = (TypeKind)14;

    private readonly Dictionary<ISymbol, Mark> declared = new(Symbols.Comparer);

    /// <summary>What marked methods override or implement: a call through one of these may well reach them.</summary>
    private readonly Dictionary<ISymbol, Mark> dispatching = new(Symbols.Comparer);

    public MarkedMethods(Annotations annotations, SourceIndex index, Sites sites, CancellationToken cancellation)
    {
        foreach (var annotation in annotations.Local.Concat(annotations.Foreign).Where(annotation => annotation.IsMark))
        {
            sites.Try(annotation.Site, () => Marks(annotation))?.ForEach(mark => declared[mark.Method] = mark);
        }

        foreach (var mark in declared.Values)
        {
            foreach (var inherited in mark.Method.Inherited())
            {
                dispatching[inherited] = mark;
            }
        }

        // An explicit implementation's name has its interface in front.
        Names = [.. declared.Keys.Select(method => method.Name.Substring(method.Name.LastIndexOf('.') + 1))];
        LinkThroughDerivedTypes(index, cancellation);
    }

    public HashSet<string> Names { get; }

    public IEnumerable<Mark> Declared => declared.Values;

    public static bool IsInExtensionBlock(IMethodSymbol method) => method.ContainingType?.TypeKind == ExtensionBlock;

    /// <summary>The mark that a call of this method falls under.</summary>
    public Mark? OfCall(IMethodSymbol method) =>
        Names.Contains(method.Name)
            ? OfBody(method) ?? (dispatching.TryGetValue(method.Canonical(), out var mark) ? mark : null)
            : null;

    /// <summary>The mark that makes this method's body an implementation.</summary>
    public Mark? OfBody(IMethodSymbol method) =>
        method
            .Canonical()
            .Inherited()
            .Prepend(method.Canonical())
            .Select(other => declared.TryGetValue(other, out var mark) ? mark : null)
            .FirstOrDefault(mark => mark is not null);

    /// <summary>A derived class can implement an interface with a method that it inherits, which neither of them then shows.</summary>
    private void LinkThroughDerivedTypes(SourceIndex index, CancellationToken cancellation)
    {
        var types = index
            .Identifiers(declared.Keys.Where(method => !method.IsStatic).Select(method => method.ContainingType.Name))
            .Select(token => token.Parent?.FirstAncestorOrSelf<BaseListSyntax>()?.Parent)
            .OfType<SyntaxNode>()
            .Select(node => index.Model(node.SyntaxTree).GetDeclaredSymbol(node, cancellation))
            .OfType<INamedTypeSymbol>();
        foreach (var type in types)
        {
            foreach (
                var method in type
                    .AllInterfaces.SelectMany(face => face.GetMembers())
                    .OfType<IMethodSymbol>()
                    .Where(method => Names.Contains(method.Name))
            )
            {
                if (
                    type.FindImplementationForInterfaceMember(method) is IMethodSymbol implementation
                    && (OfBody(method) ?? OfBody(implementation)) is { } mark
                )
                {
                    dispatching[method.Canonical()] = dispatching[implementation.Canonical()] = mark;
                }
            }
        }
    }

    private static List<Mark> Marks(Annotation annotation)
    {
        string? inputs = annotation.Text("Inputs");
        switch (annotation.Owner, annotation.Arguments)
        {
            case (
                IMethodSymbol
                {
                    MethodKind: MethodKind.Ordinary
                        or MethodKind.LocalFunction
                        or MethodKind.ExplicitInterfaceImplementation
                } method,
                []
            ):
                var mark = Of(method, annotation.Kind, inputs);
                return mark.Inputs >= 0 || (inputs is null && IsInExtensionBlock(method))
                    ? [mark, .. StaticForms(method).Select(form => Of(form, annotation.Kind, inputs))]
                    : throw NoInputs([method], inputs);
            case (IAssemblySymbol, [{ Value: INamedTypeSymbol type }, { Value: string name }]):
                var family = Family(type.OriginalDefinition)
                    .SelectMany(owner => owner.GetMembers())
                    .OfType<IMethodSymbol>()
                    .Where(method => method.MethodKind == MethodKind.Ordinary)
                    .ToList();
                var methods = family.FindAll(method => method.Name == name);
                List<Mark> marks =
                [
                    .. methods.Select(method => Of((IMethodSymbol)method.Canonical(), annotation.Kind, inputs)),
                ];
                return methods.Count == 0
                        ? throw RefusalException.Invalid(
                            $"'{type.Name}' has no method '{name}'.{Words.Suggestion(name, [.. family.Select(method => method.Name)])}"
                        )
                    : inputs is not null && marks.TrueForAll(mark => mark.Inputs < 0) ? throw NoInputs(methods, inputs)
                    : marks;
            default:
                throw RefusalException.Invalid(
                    $"[{annotation.Kind}] stands without arguments on a method or local function, or with a type and a method's name on the assembly."
                );
        }

        static IEnumerable<INamedTypeSymbol> Family(INamedTypeSymbol type) =>
            type.TypeKind == TypeKind.Interface ? [type, .. type.AllInterfaces]
            : type.BaseType is { SpecialType: not SpecialType.System_Object } parent ? [type, .. Family(parent)]
            : [type];
    }

    /// <summary>An extension block's method can also be called through a static one of the class around the block.</summary>
    private static IEnumerable<IMethodSymbol> StaticForms(IMethodSymbol method) =>
        !IsInExtensionBlock(method)
            ? []
            : method
                .ContainingType.ContainingType.GetMembers(method.Name)
                .OfType<IMethodSymbol>()
                .Where(form =>
                    form.Parameters.Length == method.Parameters.Length + (method.IsStatic ? 0 : 1)
                    && (!form.IsInSource() || form.Locations.SequenceEqual(method.Locations))
                );

    private static Mark Of(IMethodSymbol method, AnnotationKind kind, string? inputs) =>
        new(
            method,
            kind,
            method
                .Parameters.FirstOrDefault(parameter =>
                    inputs is null ? parameter.IsParams || parameter.Type.IsCollection() : parameter.Name == inputs
                )
                ?.Ordinal
                ?? -1
        );

    private static RefusalException NoInputs(IEnumerable<IMethodSymbol> methods, string? inputs) =>
        RefusalException.Invalid(
            inputs is null
                ? "The method has no collection or params parameter. Name the parameter that holds the inputs with Inputs = \"...\"."
                : $"Inputs must name a parameter, and there is no '{inputs}'.{Words.Suggestion(inputs, [.. methods.SelectMany(method => method.Parameters).Select(parameter => parameter.Name)])}"
        );
}
