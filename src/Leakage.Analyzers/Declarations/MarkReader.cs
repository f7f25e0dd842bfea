namespace Leakage.Analyzers.Declarations;

/// <summary>A method that reveals a sum. <c>Inputs</c> is the position of the parameter that holds the inputs.</summary>
internal sealed record Mark(IMethodSymbol Method, AnnotationKind Kind, int Inputs)
{
    public const int NoParameter = -1;

    public bool HasInputsParameter => Inputs != NoParameter;
}

/// <summary>Reads one [SecureSum] or [SecureAverage] into the methods that it marks.</summary>
internal sealed class MarkReader(Annotation annotation)
{
    /// <summary>The TypeKind of a C# 14 extension block, whose receiver is no parameter of its methods.</summary>
    private const TypeKind ExtensionBlock = (TypeKind)14;

    private readonly string? inputsName = annotation.Text("Inputs");

    public static bool IsInExtensionBlock(IMethodSymbol method) => method.ContainingType?.TypeKind == ExtensionBlock;

    public List<Mark> Read()
    {
        var arguments = annotation.ConstructorArguments();
        if (annotation.Owner is IMethodSymbol method && CanBeMarked(method) && arguments.Count == 0)
        {
            return ReadOnMethod(method);
        }

        if (
            annotation.Owner is IAssemblySymbol
            && arguments is [{ Value: INamedTypeSymbol type }, { Value: string name }]
        )
        {
            return ReadOnAssembly(type, name);
        }

        throw RefusalException.Invalid(
            $"[{annotation.Kind}] stands without arguments on a method or local function, "
                + "or with a type and a method's name on the assembly."
        );
    }

    private static bool CanBeMarked(IMethodSymbol method) =>
        method.MethodKind
            is MethodKind.Ordinary
                or MethodKind.LocalFunction
                or MethodKind.ExplicitInterfaceImplementation;

    /// <summary>A type and those that it inherits methods from.</summary>
    private static IEnumerable<INamedTypeSymbol> WithAncestors(INamedTypeSymbol type)
    {
        if (type.TypeKind == TypeKind.Interface)
        {
            return [type, .. type.AllInterfaces];
        }

        return type.BaseType is { SpecialType: not SpecialType.System_Object } parent
            ? [type, .. WithAncestors(parent)]
            : [type];
    }

    /// <summary>An extension block's method can also be called through a static one of the class around the block.</summary>
    private static IEnumerable<IMethodSymbol> StaticForms(IMethodSymbol method)
    {
        if (!IsInExtensionBlock(method))
        {
            return [];
        }

        int parameterCount = method.Parameters.Length + (method.IsStatic ? 0 : 1);
        return method
            .ContainingType.ContainingType.GetMembers(method.Name)
            .OfType<IMethodSymbol>()
            .Where(form => form.Parameters.Length == parameterCount)
            .Where(form => !form.IsInSource() || form.Locations.SequenceEqual(method.Locations));
    }

    private List<Mark> ReadOnMethod(IMethodSymbol method)
    {
        var mark = MarkOf(method);
        bool takesReceiver = inputsName is null && IsInExtensionBlock(method);
        if (!mark.HasInputsParameter && !takesReceiver)
        {
            throw NoInputs([method]);
        }

        return [mark, .. StaticForms(method).Select(MarkOf)];
    }

    private List<Mark> ReadOnAssembly(INamedTypeSymbol type, string name)
    {
        var methods = WithAncestors(type.OriginalDefinition)
            .SelectMany(owner => owner.GetMembers())
            .OfType<IMethodSymbol>()
            .Where(method => method.MethodKind == MethodKind.Ordinary)
            .ToList();
        var overloads = methods.FindAll(method => method.Name == name);
        if (overloads.Count == 0)
        {
            string suggestion = Words.Suggestion(name, [.. methods.Select(method => method.Name)]);
            throw RefusalException.Invalid($"'{type.Name}' has no method '{name}'.{suggestion}");
        }

        List<Mark> marks = [.. overloads.Select(method => MarkOf((IMethodSymbol)method.Canonical()))];
        if (inputsName is not null && !marks.Exists(mark => mark.HasInputsParameter))
        {
            throw NoInputs(overloads);
        }

        return marks;
    }

    private Mark MarkOf(IMethodSymbol method) =>
        new(method, annotation.Kind, method.Parameters.FirstOrDefault(HoldsInputs)?.Ordinal ?? Mark.NoParameter);

    private bool HoldsInputs(IParameterSymbol parameter) =>
        inputsName is null ? parameter.IsParams || parameter.Type.IsCollection() : parameter.Name == inputsName;

    private RefusalException NoInputs(IEnumerable<IMethodSymbol> methods)
    {
        if (inputsName is null)
        {
            return RefusalException.Invalid(
                "The method has no collection or params parameter. "
                    + "Name the parameter that holds the inputs with Inputs = \"...\"."
            );
        }

        var parameters = methods.SelectMany(method => method.Parameters).Select(parameter => parameter.Name);
        string suggestion = Words.Suggestion(inputsName, [.. parameters]);
        return RefusalException.Invalid($"Inputs must name a parameter, and there is no '{inputsName}'.{suggestion}");
    }
}
