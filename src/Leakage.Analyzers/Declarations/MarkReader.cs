namespace Leakage.Analyzers.Declarations;

/// <summary>A method that reveals a sum. <c>Inputs</c> is the position of the parameter that holds the inputs.</summary>
internal sealed record Mark(IMethodSymbol Method, AnnotationKind Kind, int Inputs)
{
    /// <summary>The method then opens one value: whichever of its operands something was added up in.</summary>
    public const int NoParameter = -1;

    public Revealed Reveals =>
        Kind switch
        {
            AnnotationKind.SecureVariance => Revealed.Variance,
            AnnotationKind.SecureHistogram => Revealed.Histogram,
            _ => Revealed.Sum,
        };

    public bool HasInputsParameter => Inputs != NoParameter;

    /// <summary>Whether <c>Inputs = "this"</c> names the instance.</summary>
    public bool IsOnInstance { get; init; }
}

/// <summary>Reads one marking attribute, such as [SecureSum], into the methods that it marks.</summary>
internal sealed class MarkReader(Annotation annotation)
{
    /// <summary>The TypeKind of a C# 14 extension block, whose receiver is no parameter of its methods.</summary>
    private const TypeKind ExtensionBlock = (TypeKind)14;

    private readonly string? inputsName = annotation.Text("Inputs");

    public static bool IsInExtensionBlock(IMethodSymbol method) => method.ContainingType?.TypeKind == ExtensionBlock;

    public List<Mark> Read()
    {
        var methods = MarkTargets.Of(annotation);
        List<Mark> marks = [.. methods.Concat(methods.SelectMany(StaticForms)).Select(MarkOf)];
        if (inputsName is not null && !marks.Exists(mark => mark.HasInputsParameter || mark.IsOnInstance))
        {
            throw MarkTargets.NoSuchParameter("Inputs", inputsName, methods);
        }

        if (annotation.Owner is IMethodSymbol { IsStatic: true, Parameters.IsEmpty: true })
        {
            throw RefusalException.Invalid(
                "The method has neither a parameter nor an instance that could hold the inputs."
            );
        }

        return marks;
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

    private Mark MarkOf(IMethodSymbol method) =>
        new(method, annotation.Kind, method.Parameters.FirstOrDefault(HoldsInputs)?.Ordinal ?? Mark.NoParameter)
        {
            IsOnInstance = inputsName == AdditionMark.Instance && !method.IsStatic,
        };

    private bool HoldsInputs(IParameterSymbol parameter) =>
        inputsName is null ? parameter.IsParams || parameter.Type.IsCollection() : parameter.Name == inputsName;
}
