using System.Globalization;

namespace Leakage.Studies.Findings;

/// <summary>An attribute that a fix changes, by its file and position, and the count to write into it.</summary>
internal sealed record AttributeEdit(string Path, int Position, long Count);

/// <summary>A helper that only hands <c>Parameter</c> to a method which is marked with <c>Attribute</c>.</summary>
internal sealed record PassThrough(string Attribute, string Parameter);

/// <summary>
/// What the analyzer tells a code fix. A diagnostic carries only strings, so this file, which both compile, is the one
/// place that writes and reads them.
/// </summary>
internal sealed record FixData
{
    private const string EditsKey = "edits";
    private const string MinimumSizeEditsKey = "minimumSizeEdits";
    private const string ExecutionNameKey = "declarable";
    private const string PassThroughKey = "passThrough";

    public IReadOnlyList<AttributeEdit> Edits { get; init; } = [];

    public IReadOnlyList<AttributeEdit> MinimumSizeEdits { get; init; } = [];

    /// <summary>A name for the [Execution] that could declare the call.</summary>
    public string? ExecutionName { get; init; }

    public PassThrough? PassThrough { get; init; }

    public static FixData Read(IReadOnlyDictionary<string, string?> properties)
    {
        properties.TryGetValue(EditsKey, out string? edits);
        properties.TryGetValue(MinimumSizeEditsKey, out string? minimumSizeEdits);
        properties.TryGetValue(ExecutionNameKey, out string? executionName);
        properties.TryGetValue(PassThroughKey, out string? passThrough);
        return new FixData
        {
            Edits = ReadEdits(edits),
            MinimumSizeEdits = ReadEdits(minimumSizeEdits),
            ExecutionName = executionName,
            PassThrough = passThrough is null ? null : ReadPassThrough(passThrough),
        };
    }

    public void WriteTo(IDictionary<string, string?> properties)
    {
        if (Edits.Count > 0)
        {
            properties[EditsKey] = string.Join("\n", Edits.Select(WriteEdit));
        }

        if (MinimumSizeEdits.Count > 0)
        {
            properties[MinimumSizeEditsKey] = string.Join("\n", MinimumSizeEdits.Select(WriteEdit));
        }

        if (ExecutionName is not null)
        {
            properties[ExecutionNameKey] = ExecutionName;
        }

        if (PassThrough is not null)
        {
            properties[PassThroughKey] = $"{PassThrough.Attribute} {PassThrough.Parameter}";
        }
    }

    /// <summary>The path comes last, because it may hold spaces.</summary>
    private static string WriteEdit(AttributeEdit edit) =>
        FormattableString.Invariant($"{edit.Count} {edit.Position} {edit.Path}");

    private static List<AttributeEdit> ReadEdits(string? lines) =>
        lines is null ? [] : [.. lines.Split('\n').Select(ReadEdit)];

    private static AttributeEdit ReadEdit(string line)
    {
        string[] parts = line.Split([' '], 3);
        long count = long.Parse(parts[0], CultureInfo.InvariantCulture);
        int position = int.Parse(parts[1], CultureInfo.InvariantCulture);
        return new AttributeEdit(parts[2], position, count);
    }

    private static PassThrough ReadPassThrough(string text)
    {
        string[] parts = text.Split(' ');
        return new PassThrough(parts[0], parts[1]);
    }
}
