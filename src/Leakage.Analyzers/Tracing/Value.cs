using Leakage.Analyzers.Declarations;
using Leakage.Tables;

namespace Leakage.Analyzers.Tracing;

/// <summary>What the tracer knows of an expression.</summary>
internal abstract record Value;

/// <summary>Numbers are doubles, enum members included.</summary>
internal sealed record Constant(object? Content, ITypeSymbol? Type = null) : Value;

/// <summary>A tuple or an anonymous object.</summary>
internal sealed record Composite(IReadOnlyList<(string? Name, Value Value)> Parts) : Value;

/// <summary>A collection whose elements are all known and are not people: constants, groups, other collections.</summary>
internal sealed record Items(IReadOnlyList<Value> All, bool IsOrdered = true) : Value;

/// <summary>A collection of people. <c>Key</c> is set on a group, and <c>Label</c> names it.</summary>
internal sealed record People(IReadOnlyList<Run> Runs, bool IsOrdered, Value? Key = null, string? Label = null) : Value;

/// <summary>One person, outside any collection.</summary>
internal sealed record Single(Run Run) : Value;

/// <summary>
/// An element's input, or the row that holds it, as read through <c>Holder</c> and <c>Property</c>. A conversion into a share
/// or a ciphertext keeps the value but makes a new object.
/// </summary>
internal sealed record Secret(ISymbol Holder, ISymbol? Property = null, double Weight = 1, bool IsConverted = false)
    : Value;

/// <summary>A column of the element's row. With <c>Group</c> it is instead the one value that those rows share.</summary>
internal sealed record Cell(Column Column, RowSet? Group = null) : Value;

/// <summary>A truth that depends on the element's row.</summary>
internal sealed record Test(Condition Condition) : Value;

/// <summary>A part that could not be traced, which matters only if it is used.</summary>
internal sealed record Unknown(RefusalException Refusal) : Value;

/// <summary>
/// Consecutive elements from one set: <c>Count</c> people from <c>Start</c>, or the roster's <c>Rows</c>. <c>Element</c> says what
/// each of them is, in terms of its own person.
/// </summary>
internal sealed record Run(DeclaredSet Set, long Start, long Count, RowSet? Rows, Value Element)
{
    public bool IsEmpty => Rows is null ? Count == 0 : Rows.Rows.Length == 0;
}
