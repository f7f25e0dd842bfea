using Leakage.Analyzers.Declarations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Tells apart the executions of one call: "[year=2025, sex=Female]".</summary>
internal static class ExecutionLabel
{
    public static string Of(Choices choices, DataFiles files)
    {
        List<string> parts =
        [
            .. choices.Current.Select(choice =>
                Describe(choice.Name, choice.Value, files) ?? Words.Count(choice.Index + 1)
            ),
        ];
        return parts.Count == 0 ? "" : $"[{string.Join(", ", parts)}]";
    }

    /// <summary>Null for a value that goes by its position: one with no short name, or one that could be an id.</summary>
    private static string? Describe(string? name, Value value, DataFiles files)
    {
        string? Named(string? text) =>
            text is null || files.ComparesIds ? null
            : name is null ? text
            : $"{name}={text}";
        return value switch
        {
            People group => group.Label,
            Cell { Group: { } rows } key => files.Label(rows, [key.Column]),
            Constant { Content: double number, Type: { TypeKind: TypeKind.Enum } type } => Named(
                type.GetMembers()
                    .OfType<IFieldSymbol>()
                    .FirstOrDefault(member =>
                        member.HasConstantValue && Equals(Tracer.ConstantOf(member.ConstantValue, null).Content, number)
                    )
                    ?.Name
            ),
            Constant { Content: double number } => Named(Words.Number(number, 15)),
            Constant { Content: string or bool or char } constant => Named(constant.Content.ToString()),
            Composite composite
                when composite.Parts.Select(part => Describe(part.Name, part.Value, files)).OfType<string>().ToList()
                    is { Count: > 0 } parts => string.Join(", ", parts),
            _ => null,
        };
    }
}
