namespace Leakage.Reporting;

/// <summary>
/// Objects and arrays as JSON text, from values that are JSON already. A line for each row keeps the difference between
/// two reports readable. System.Text.Json is not used, because it would clash with the compiler's own copy.
/// </summary>
internal static class JsonLayout
{
    public static string Document((string Name, string Value)[] properties) =>
        "{\n  " + string.Join(",\n  ", properties.Select(Property)) + "\n}\n";

    public static string Rows(IEnumerable<(string Name, string Value)[]> rows) => Lines(rows.Select(Row));

    public static string Lines(IEnumerable<string> values)
    {
        var lines = values.ToList();
        return lines.Count == 0 ? "[]" : "[\n    " + string.Join(",\n    ", lines) + "\n  ]";
    }

    public static string Row((string Name, string Value)[] properties) =>
        "{ " + string.Join(", ", properties.Select(Property)) + " }";

    private static string Property((string Name, string Value) property) => $"\"{property.Name}\": {property.Value}";
}
