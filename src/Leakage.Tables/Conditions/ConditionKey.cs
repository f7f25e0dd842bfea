namespace Leakage.Tables;

/// <summary>Prefix notation in which every list and text states its length, so that no value can pass for structure.</summary>
internal static class ConditionKey
{
    public static string Of(Condition condition) => string.Join(" ", condition.Nodes().Select(Node));

    private static string Node(Condition node) =>
        node switch
        {
            All all => Invariant($"all{all.Parts.Count}"),
            Any any => Invariant($"any{any.Parts.Count}"),
            Comparison test => $"{test.Relation} {Text(test.Column)} {Value(test.Value)}",
            EnumComparison test => Invariant($"{test.Relation} {Text(test.Column)} enum{test.Value}({Members(test)})"),
            IsMissing test => $"missing {Text(test.Column)}",
            _ => "not",
        };

    private static string Members(EnumComparison comparison) =>
        string.Join(",", comparison.Members.Select(member => Invariant($"{Text(member.Key)}={member.Value}")));

    private static string Value(object value) =>
        value switch
        {
            string text => Text(text),
            double number => Invariant($"#{BitConverter.DoubleToInt64Bits(number == 0 ? 0 : number):X}"),
            bool truth => truth ? "true" : "false",
            _ => throw new ArgumentException("A value is a string, a double or a bool.", nameof(value)),
        };

    private static string Text(string text) => Invariant($"{text.Length}:{text}");
}
