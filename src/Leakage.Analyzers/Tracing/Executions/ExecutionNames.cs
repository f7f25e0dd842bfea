using Leakage.Analyzers.Declarations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Tells apart the executions of one call: "[year=2025, sex=Female]".</summary>
internal static class ExecutionNames
{
    public static string Suffix(IEnumerable<Label> labels, DataFiles files)
    {
        List<string> parts = [.. labels.Select(label => Describe(label, files)).OfType<string>()];
        return parts.Count == 0 ? "" : $"[{string.Join(", ", parts)}]";
    }

    private static string? Describe(Label label, DataFiles files)
    {
        string? text = Describe(label.Name, label.Value, files);
        return label.Kind == LabelKind.Argument ? text : text ?? Words.Count(label.Index + 1);
    }

    /// <summary>Null for a value that goes by its position: one with no short name, or one that could be an id.</summary>
    private static string? Describe(string? name, Value value, DataFiles files)
    {
        switch (value)
        {
            case Sequence group:
                return group.Label;
            case GroupKey key:
                return files.Label(key.Rows, [key.Column]);
            case Constant constant when TextOf(constant) is { } text && !files.ComparesIds:
                return name is null ? text : $"{name}={text}";
            case Composite composite:
                List<string> parts =
                [
                    .. composite.Parts.Select(part => Describe(part.Name, part.Value, files)).OfType<string>(),
                ];
                return parts.Count == 0 ? null : string.Join(", ", parts);
            default:
                return null;
        }
    }

    private static string? TextOf(Constant constant)
    {
        if (constant.Content is not double number)
        {
            return constant.Content?.ToString();
        }

        if (constant.Type?.TypeKind != TypeKind.Enum)
        {
            return Words.Number(number, 15);
        }

        var members = constant.Type.GetMembers().OfType<IFieldSymbol>().Where(member => member.HasConstantValue);
        return members
            .FirstOrDefault(member => Equals(Constant.Of(member.ConstantValue, type: null).Content, number))
            ?.Name;
    }
}
