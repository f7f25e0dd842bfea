using System.Runtime.CompilerServices;

namespace Leakage.Tables;

/// <summary>
/// A dictionary-coded column: each distinct text has a code, numbered in order of appearance.
/// The arrays it returns are shared between callers and must not be changed.
/// </summary>
public sealed class Column
{
    internal const string NoNumber = "is not a number. Write a number there, without words or units";

    private readonly Lazy<string[]> texts;
    private readonly Lazy<int[]> firstRows;
    private readonly Lazy<ColumnNumbers> numbers;
    private readonly Lazy<bool> isNumeric;
    private readonly Lazy<bool> hasNumbersWithGaps;
    private readonly Lazy<ColumnDates> dates;
    private readonly Lazy<CellProblem?> damage;
    private readonly Lazy<CellClasses> classes;
    private readonly Lazy<ulong[][]> rowsByCode;

    internal Column(string name, int[] codes, TextPool cells, int[] lines, char delimiter)
    {
        Name = name;
        Codes = codes;
        Cells = cells;
        Lines = lines;
        texts = new(() => [.. AllCodes.Select(code => cells[code])]);
        firstRows = new(FindFirstRows);
        numbers = new(() => ColumnNumbers.Read(cells, delimiter));
        isNumeric = new(() => AllCodes.All(IsNumberOrEmpty) && !AsNumbers.IsInconsistent);
        hasNumbersWithGaps = new(() => AllCodes.All(code => IsNumberOrEmpty(code) || IsMissing(code) || IsTotal(code)));
        dates = new(() => new ColumnDates(this));
        damage = new(FindDamage);
        classes = new(() => new CellClasses(this));
        rowsByCode = new(IndexRows);
    }

    public string Name { get; }

    /// <summary>Per row, the code of its cell.</summary>
    public int[] Codes { get; }

    /// <summary>Per code, the trimmed text.</summary>
    public IReadOnlyList<string> Texts => texts.Value;

    /// <summary>The number of codes.</summary>
    public int Distinct => Cells.Count;

    internal IEnumerable<int> AllCodes => Enumerable.Range(0, Distinct);

    internal TextPool Cells { get; }

    /// <summary>Per row, the physical line on which it starts.</summary>
    internal int[] Lines { get; }

    internal ColumnNumbers AsNumbers => numbers.Value;

    /// <summary>Whether every cell is a number or empty.</summary>
    internal bool IsNumeric => isNumeric.Value;

    /// <summary>Whether every cell is a number, a missing value or the label of a total.</summary>
    internal bool HasNumbersWithGaps => hasNumbersWithGaps.Value;

    internal char DecimalMark => HasNumbersWithGaps ? AsNumbers.DecimalMark : '.';

    internal ColumnDates AsDates => dates.Value;

    /// <summary>The first cell that was decoded wrongly, if any.</summary>
    internal CellProblem? Damage => damage.Value;

    internal CellClasses AsClasses => classes.Value;

    /// <summary>Per code, a bit for each row that holds it. Worth its memory only where codes are few.</summary>
    internal ulong[][] RowsByCode => rowsByCode.Value;

    /// <summary>Per code, a class numbered from 0, equal where cells mean the same.</summary>
    /// <exception cref="TableException">The classes depend on a decimal mark that the column leaves open.</exception>
    public int[] Classes() => AsClasses.ClassByCode;

    /// <summary>This column, for a program that compares its cells as text.</summary>
    /// <exception cref="TableException">Two cells are one number, and so one class, but different texts.</exception>
    public Column AsText()
    {
        if (IsNumeric)
        {
            AsClasses.CheckOneSpellingEach();
        }

        return this;
    }

    /// <summary>Per code, the number, or NaN for a cell that is none. Only a row that is used needs to have one.</summary>
    /// <exception cref="TableException">The decimal mark is ambiguous, or the cells differ in it or in their currency.</exception>
    public double[] Numbers()
    {
        if (AsNumbers.Problem is { } problem)
        {
            throw Error(problem.Code, problem.Text);
        }

        return AsNumbers.Values;
    }

    /// <summary>Whether the cell is empty, or says that there is no value.</summary>
    public bool IsMissing(int code) => MissingValues.IsMissing(Cells[code]);

    /// <summary>Whether the cell is just a word such as Total.</summary>
    public bool IsTotal(int code) => TotalWords.IsTotal(Cells, code);

    /// <summary>The error for a row that must have a number here, and has other text.</summary>
    public TableException NotANumber(int row) => ErrorAt(row, NoNumber);

    /// <summary>An error at a row. The problem continues the sentence "The cell ...".</summary>
    public TableException ErrorAt(int row, string problem) =>
        new($"The cell in column '{Name}' {problem}.", Lines[row], this);

    /// <summary>What <see cref="Classes"/> goes by, as a text that can be compared with another file's.</summary>
    public string Meaning(int code) =>
        AsClasses.AreNumbers ? Invariant($"{AsNumbers.Values[code]:G17}") : Folding.Fold(Texts[code]);

    /// <summary>Null for a cell that is no number, and in a column that holds other text than missing values.</summary>
    public double? TryNumber(int code)
    {
        if (!HasNumbersWithGaps || AsNumbers.Problem is not null)
        {
            return null;
        }

        double value = AsNumbers.Values[code];
        return double.IsNaN(value) ? null : value;
    }

    public int FirstLine(int code) => Lines[FirstRow(code)];

    internal int FirstRow(int code) => firstRows.Value[code];

    public string TextAt(int row) => Cells[Codes[row]];

    /// <summary>A quoted number in a condition: spelled as this column spells them, or else with a point.</summary>
    internal double? ParseNumber(string text)
    {
        var number = NumberText.Parse(text, DecimalMark) ?? NumberText.Parse(text, '.');
        return number?.Value;
    }

    /// <summary>An error at the first cell with this code.</summary>
    internal TableException Error(int code, string problem) => ErrorAt(FirstRow(code), problem);

    private bool IsNumberOrEmpty(int code) => ColumnNumbers.IsNumberOrEmpty(Cells, code);

    private CellProblem? FindDamage()
    {
        foreach (int code in AllCodes)
        {
            if (EncodingDamage.Describe(Cells[code]) is { } cause)
            {
                return new CellProblem(code, cause);
            }
        }

        return null;
    }

    [MethodImpl(Jit.Hot)]
    private int[] FindFirstRows()
    {
        var rows = new int[Distinct];
        int nextCode = 0;
        for (int row = 0; nextCode < rows.Length; row++)
        {
            if (Codes[row] == nextCode)
            {
                rows[nextCode] = row;
                nextCode++;
            }
        }

        return rows;
    }

    [MethodImpl(Jit.Hot)]
    private ulong[][] IndexRows()
    {
        var index = new ulong[Distinct][];
        for (int code = 0; code < index.Length; code++)
        {
            index[code] = new ulong[(Codes.Length + 63) / 64];
        }

        for (int row = 0; row < Codes.Length; row++)
        {
            index[Codes[row]][row / 64] |= 1UL << (row % 64);
        }

        return index;
    }
}
