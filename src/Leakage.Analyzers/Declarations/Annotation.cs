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
    GeneratedPolicy,
    Independent,
    SecureAdd,
    SecureVariance,
    SecureHistogram,
    OutputNoise,
}

/// <summary>One of the product's attributes on a symbol.</summary>
internal sealed class Annotation(AnnotationKind kind, ISymbol owner, AttributeData data, int site)
{
    public AnnotationKind Kind => kind;

    public ISymbol Owner => owner;

    public int Site => site;

    /// <summary>Whether it stands in a referenced assembly.</summary>
    public bool IsForeign => site == Finding.NoSite;

    public bool IsMark =>
        kind
            is AnnotationKind.SecureSum
                or AnnotationKind.SecureAverage
                or AnnotationKind.SecureVariance
                or AnnotationKind.SecureHistogram;

    /// <summary>The names of the properties that it sets.</summary>
    public IEnumerable<string> Options => data.NamedArguments.Select(argument => argument.Key);

    /// <summary>A set's or an execution's name, even where other arguments are wrong.</summary>
    public string? DeclaredName =>
        data.ConstructorArguments is [{ Kind: TypedConstantKind.Primitive, Value: string name }, ..] ? name : null;

    public bool HasNameAndCount => data.ConstructorArguments.Length == 2;

    /// <summary>Refuses an attribute that does not compile.</summary>
    public IReadOnlyList<TypedConstant> ConstructorArguments()
    {
        RequireCompiles();
        return data.ConstructorArguments;
    }

    public void RequireCompiles()
    {
        var values = data.ConstructorArguments.Concat(data.NamedArguments.Select(argument => argument.Value));
        if (data.AttributeConstructor is null || values.Any(IsBroken))
        {
            throw RefusalException.Invalid($"[{kind}] has arguments that do not compile.");
        }
    }

    public bool Has(string option) => Options.Contains(option);

    public bool Flag(string option) => Scalar(option) is true;

    public double? Number(string option) =>
        Scalar(option) is IConvertible value and not string ? value.ToDouble(CultureInfo.InvariantCulture) : null;

    public double[]? Numbers(string option)
    {
        if (ValueOf(option) is not { Kind: TypedConstantKind.Array, IsNull: false } array)
        {
            return null;
        }

        return [.. array.Values.Select(item => Convert.ToDouble(item.Value, CultureInfo.InvariantCulture))];
    }

    public string? Text(string option)
    {
        string? text = Scalar(option) as string;
        if (text is not null && string.IsNullOrWhiteSpace(text))
        {
            throw RefusalException.Invalid($"{option} must not be empty.");
        }

        return text;
    }

    /// <summary>None where the option is not given.</summary>
    public List<string> Texts(string option)
    {
        var array = ValueOf(option);
        bool isList = array is { Kind: TypedConstantKind.Array, IsNull: false };
        return isList ? [.. array.Values.Select(item => item.Value as string ?? "")] : [];
    }

    /// <summary>The Reveals option; the sum where it is not given.</summary>
    public Revealed Reveals()
    {
        var value = ValueOf("Reveals");
        if (!Has("Reveals"))
        {
            return Revealed.Sum;
        }

        if (value.Type?.Name != "Reveals" || value.Value is not int number || !Enum.IsDefined(typeof(Revealed), number))
        {
            throw RefusalException.Invalid("Reveals must be Reveals.Sum, Reveals.Variance or Reveals.Histogram.");
        }

        return (Revealed)number;
    }

    public Condition? Where()
    {
        try
        {
            return Text("Where") is { } text ? Condition.Parse(text) : null;
        }
        catch (ConditionException cause)
        {
            string rule = cause.IsLimit ? RuleIds.Limit : RuleIds.Invalid;
            throw new RefusalException(rule, "Where is not a valid condition. " + cause.Message);
        }
    }

    private static bool IsBroken(TypedConstant value) =>
        value.Kind == TypedConstantKind.Error
        || (value is { Kind: TypedConstantKind.Array, IsNull: false } && value.Values.Any(IsBroken));

    private object? Scalar(string option) =>
        ValueOf(option) is { Kind: not TypedConstantKind.Array } value ? value.Value : null;

    private TypedConstant ValueOf(string option) =>
        data.NamedArguments.FirstOrDefault(argument => argument.Key == option).Value;
}
