using System.Globalization;
using Leakage.Tables;

namespace Leakage.Analyzers.Declarations;

/// <summary>The attributes, by their names without the suffix.</summary>
internal enum AnnotationKind
{
    SecureSum,
    SecureAverage,
    Participants,
    PrivateInput,
    Execution,
    LossBudget,
    OverlapRange,
}

/// <summary>One of the product's attributes on a symbol. Its site is -1 in a referenced assembly.</summary>
internal sealed class Annotation(AnnotationKind kind, ISymbol owner, AttributeData data, int site)
{
    public AnnotationKind Kind => kind;

    public ISymbol Owner => owner;

    public int Site => site;

    public bool IsMark => kind is AnnotationKind.SecureSum or AnnotationKind.SecureAverage;

    public IEnumerable<string> Names => data.NamedArguments.Select(argument => argument.Key);

    /// <summary>The constructor's arguments; asking for them refuses an attribute that does not compile.</summary>
    public IReadOnlyList<TypedConstant> Arguments =>
        data.AttributeConstructor is null
        || data.ConstructorArguments.Concat(data.NamedArguments.Select(argument => argument.Value)).Any(IsBroken)
            ? throw RefusalException.Invalid($"[{kind}] has arguments that do not compile.")
            : data.ConstructorArguments;

    /// <summary>A set's or an execution's name, even where other arguments are wrong.</summary>
    public string? DeclaredName =>
        data.ConstructorArguments is [{ Kind: TypedConstantKind.Primitive, Value: string name }, ..] ? name : null;

    public bool HasCount => data.ConstructorArguments.Length == 2;

    public bool Has(string name) => Names.Contains(name);

    public double? Number(string name) =>
        Scalar(name) is IConvertible value and not string ? value.ToDouble(CultureInfo.InvariantCulture) : null;

    public double[]? Numbers(string name) =>
        Named(name) is { Kind: TypedConstantKind.Array, IsNull: false } array
            ? [.. array.Values.Select(item => Convert.ToDouble(item.Value, CultureInfo.InvariantCulture))]
            : null;

    public string? Text(string name) =>
        Scalar(name) is not string text ? null
        : text.Trim().Length > 0 ? text
        : throw RefusalException.Invalid($"{name} must not be empty.");

    public Condition? Where()
    {
        try
        {
            return Text("Where") is { } text ? Condition.Parse(text) : null;
        }
        catch (ConditionException cause)
        {
            throw new RefusalException(
                cause.IsLimit ? RuleIds.Limit : RuleIds.Invalid,
                "Where is not a valid condition. " + cause.Message
            );
        }
    }

    private static bool IsBroken(TypedConstant value) =>
        value.Kind == TypedConstantKind.Error
        || (value is { Kind: TypedConstantKind.Array, IsNull: false } && value.Values.Any(IsBroken));

    private object? Scalar(string name) =>
        Named(name) is { Kind: not TypedConstantKind.Array } value ? value.Value : null;

    private TypedConstant Named(string name) =>
        data.NamedArguments.FirstOrDefault(argument => argument.Key == name).Value;
}
