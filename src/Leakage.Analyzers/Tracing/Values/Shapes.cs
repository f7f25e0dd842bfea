namespace Leakage.Analyzers.Tracing;

/// <summary>What the code proves of a function of an input.</summary>
internal enum Shape
{
    /// <summary>It may depend on more than the value: on the row, or on something known only at run time.</summary>
    Unknown,

    /// <summary>It is computed from the value and constants alone, so its sum follows from the histogram.</summary>
    OfValue,

    /// <summary>It is a polynomial of the second degree, so its sum follows from the sum and the sum of squares.</summary>
    Square,
}

internal static class Shapes
{
    /// <summary>The shape of something that is computed from these operands and nothing else.</summary>
    public static Shape Of(IEnumerable<Value> operands)
    {
        List<Secret?> inputs = [.. operands.Where(operand => !IsConstant(operand)).Select(InputOf)];
        bool isOfOneValue = inputs.Count > 0 && inputs.TrueForAll(input => input?.IsSameInput(inputs[0]!) == true);
        return isOfOneValue ? Shape.OfValue : Shape.Unknown;
    }

    /// <summary>The input that a value is a function of, and of nothing else; null if there is none.</summary>
    public static Secret? InputOf(Value value) =>
        value switch
        {
            Secret { Doubt: null, Shift: not double.NaN } secret => secret,
            Derived { Shape: not Shape.Unknown } derived => derived.Input,
            _ => null,
        };

    public static bool IsSquare(Value value) => value is Derived { Shape: Shape.Square };

    private static bool IsConstant(Value value) => value is Constant { Content: double or bool } or GroupKey;
}
