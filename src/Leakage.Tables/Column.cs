using System.Runtime.CompilerServices;

namespace Leakage.Tables;

/// <summary>
/// A dictionary-coded column: each distinct text has a code, numbered in order of appearance.
/// The arrays it returns are shared between callers and must not be changed.
/// </summary>
public sealed class Column
{
    private readonly int[] _lines;
    private readonly Lazy<string[]> _texts;
    private readonly Lazy<int[]> _firstRows;
    private readonly Lazy<NumberReading> _reading;
    private readonly Lazy<Grouping> _grouping;
    private readonly Lazy<ulong[][]> _rowsByCode;

    internal Column(string name, int[] codes, TextPool cells, int[] lines, char delimiter)
    {
        (Name, Codes, Cells, _lines) = (name, codes, cells, lines);
        _texts = new(() => [.. Enumerable.Range(0, cells.Count).Select(code => cells[code])]);
        _firstRows = new(FindFirstRows);
        _reading = new(() => NumberReading.Of(cells, delimiter));
        _grouping = new(() => new Grouping(this));
        _rowsByCode = new(IndexRows);
    }

    public string Name { get; }

    /// <summary>Per row, the code of its cell.</summary>
    public int[] Codes { get; }

    /// <summary>Per code, the trimmed text.</summary>
    public IReadOnlyList<string> Texts => _texts.Value;

    /// <summary>The number of codes.</summary>
    public int Distinct => Cells.Count;

    internal TextPool Cells { get; }

    internal NumberReading Reading => _reading.Value;

    internal Grouping Grouping => _grouping.Value;

    /// <summary>Per code, a bit for each row that holds it. Worth its memory only where codes are few.</summary>
    internal ulong[][] RowsByCode => _rowsByCode.Value;

    /// <summary>Per code, a class numbered from 0, equal where cells mean the same.</summary>
    /// <exception cref="TableException">The classes depend on a decimal mark that the column leaves open.</exception>
    public int[] Classes() => Grouping.Classes;

    /// <summary>This column, for a program that compares its cells as text.</summary>
    /// <exception cref="TableException">Two cells are one number, and so one class, but different texts.</exception>
    public Column AsText()
    {
        if (Reading.Values is null)
        {
            return this;
        }

        var firsts = new Dictionary<int, int>();
        var classes = Classes();
        for (var code = 0; code < Distinct; code++)
        {
            if (
                firsts.TryGetValue(classes[code], out var first)
                && Folding.Fold(Texts[first]) != Folding.Fold(Texts[code])
            )
            {
                throw Error(
                    code,
                    Invariant(
                        $"is the same number as the one on line {FirstLine(first)}, but a different text, and the program reads it as text. Spell them alike, or put a letter in front of each"
                    )
                );
            }

            firsts[classes[code]] = code;
        }

        return this;
    }

    /// <summary>Per code, the number, or NaN for an empty cell.</summary>
    /// <exception cref="TableException">A cell is no number, or the decimal mark is ambiguous.</exception>
    public double[] Numbers() => Reading.Problem is { } problem ? throw Error(Reading.Code, problem) : Reading.Values!;

    /// <summary>What <see cref="Classes"/> goes by, as a text that can be compared with another file's.</summary>
    public string Meaning(int code) =>
        Grouping.IsNumeric ? Invariant($"{Reading.Values![code]:G17}") : Folding.Fold(Texts[code]);

    /// <summary>Null for an empty cell, and in a column that does not hold numbers.</summary>
    public double? TryNumber(int code) =>
        Reading is { Problem: null, Values: { } values } && !double.IsNaN(values[code]) ? values[code] : null;

    public int FirstLine(int code) => _lines[FirstRow(code)];

    internal int FirstRow(int code) => _firstRows.Value[code];

    /// <summary>A quoted number in a condition: spelled as this column spells them, or else with a point.</summary>
    internal double? ReadNumber(string text) =>
        (NumberText.Parse(text, Reading.DecimalMark == ',' ? ',' : '.') ?? NumberText.Parse(text, '.'))
            is { Value: var value and not double.NaN }
            ? value
            : null;

    internal TableException Error(int code, string problem) =>
        new($"The cell in column '{Name}' {problem}.", FirstLine(code), this);

    [MethodImpl(Jit.Hot)]
    private int[] FindFirstRows()
    {
        var rows = new int[Cells.Count];
        for (int row = 0, next = 0; next < rows.Length; row++)
        {
            if (Codes[row] == next)
            {
                rows[next++] = row;
            }
        }

        return rows;
    }

    [MethodImpl(Jit.Hot)]
    private ulong[][] IndexRows()
    {
        var index = new ulong[Cells.Count][];
        for (var code = 0; code < index.Length; code++)
        {
            index[code] = new ulong[(Codes.Length + 63) / 64];
        }

        for (var row = 0; row < Codes.Length; row++)
        {
            index[Codes[row]][row >> 6] |= 1UL << row;
        }

        return index;
    }
}
