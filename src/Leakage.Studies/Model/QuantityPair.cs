namespace Leakage.Studies.Model;

/// <summary>Two quantities' names, in no order and in any case.</summary>
internal sealed record QuantityPair(string First, string Second)
{
    public bool Names(string one, string other) =>
        (AreSame(First, one) && AreSame(Second, other)) || (AreSame(First, other) && AreSame(Second, one));

    public static bool AreSame(string one, string other) =>
        string.Equals(one, other, StringComparison.OrdinalIgnoreCase);
}
