using System.Globalization;
using Leakage.Tables;

namespace Leakage.Analyzers.Tracing;

/// <summary>What the interpreter knows of an expression.</summary>
internal abstract record Value;

/// <summary>Numbers are doubles, enum members included.</summary>
internal sealed record Constant(object? Content, ITypeSymbol? Type = null) : Value
{
    public static Constant True { get; } = new(Content: true);

    public static Constant False { get; } = new(Content: false);

    public static Constant Null { get; } = new(Content: null);

    public static Constant Zero { get; } = new(0.0);

    public static Constant Of(bool truth) => truth ? True : False;

    public static Constant Of(object? content, ITypeSymbol? type)
    {
        bool isNumber = content is not (null or string or bool or char);
        return new Constant(isNumber ? Convert.ToDouble(content, CultureInfo.InvariantCulture) : content, type);
    }
}

/// <summary>A part of a tuple or of an object.</summary>
internal sealed record NamedValue(string? Name, Value Value);

/// <summary>A tuple, an anonymous object, or an object that is no longer changed.</summary>
internal sealed record Composite(EquatableArray<NamedValue> Parts) : Value
{
    /// <summary>The input that it was made from, which it is trusted to carry where its parts do not tell.</summary>
    public Value? MadeFrom { get; init; }

    /// <summary>What a library has added into it since.</summary>
    public Value? Added { get; init; }
}

/// <summary>The input of the person being visited, or the row that holds it.</summary>
/// <param name="Visit">Whose it is.</param>
/// <param name="Property">The row's property that was selected.</param>
/// <param name="Weight">The constant that it was multiplied by.</param>
/// <param name="IsConverted">Whether it became a new object, such as a share, that keeps the value.</param>
internal sealed record Secret(Visit Visit, ISymbol? Property = null, double Weight = 1, bool IsConverted = false)
    : Value
{
    /// <summary>A conversion whose insides may not keep the value.</summary>
    public Reason? Doubt { get; init; }

    /// <summary>The constant that was added to it; NaN where that differs from person to person. No sum depends on it.</summary>
    public double Shift { get; init; }

    public bool IsUntouched => Weight == 1 && !IsConverted;

    public bool IsSameInput(Secret other) => Visit == other.Visit && Symbols.Comparer.Equals(Property, other.Property);
}

/// <summary>A roster column of the person being visited.</summary>
internal sealed record ColumnValue(Visit Visit, Column Column) : Value;

/// <summary>The one value that a group of rows shares in a column.</summary>
internal sealed record GroupKey(Column Column, RowSet Rows) : Value;

/// <summary>A truth that depends on the row of the person being visited.</summary>
internal sealed record RowTest(Visit Visit, Condition Condition) : Value;

/// <summary>The inputs of some people, added up: a running total, or one person outside any collection.</summary>
internal sealed record Amount(EquatableArray<PeopleRun> Runs) : Value
{
    public bool IsOnePerson => Runs is [{ IsOnePerson: true }];
}

/// <summary>One of the values that an expression can have.</summary>
/// <param name="Condition">When it has this one.</param>
/// <param name="Value">Never an <see cref="Either"/>.</param>
/// <param name="Choices">The arms that lead to it.</param>
internal sealed record Arm(Value Condition, Value Value, EquatableArray<ArmChoice> Choices);

/// <summary>An arm of a conditional. Values that came through different arms of one conditional never meet.</summary>
internal sealed record ArmChoice(object Conditional, int Index);

/// <summary>One of several values, chosen at run time by <c>Cause</c>. Each of them counts as revealed.</summary>
internal sealed record Either(EquatableArray<Arm> Arms, SyntaxNode Cause) : Value;

/// <summary>An index such as <c>^1</c>.</summary>
internal sealed record FromEnd(Value Distance) : Value;

/// <summary>A range such as <c>1..^1</c>.</summary>
internal sealed record IndexRange(Value From, Value To) : Value;
