namespace Leakage.Tables;

/// <summary>A test on the rows of a table. Compare conditions by <see cref="Key"/>.</summary>
public abstract record Condition
{
    private protected Condition() { }

    /// <summary>A canonical text, equal only for conditions of the same structure and values.</summary>
    public string Key => ConditionKey.Of(this);

    /// <summary>The names of the columns that it tests.</summary>
    public IEnumerable<string> Columns() => Nodes().Select(ColumnOf).OfType<string>().Distinct();

    /// <summary>Parses a SQL-style condition.</summary>
    /// <exception cref="ConditionException">The text is malformed, too long or nested too deeply.</exception>
    public static Condition Parse(string text) => ConditionParser.Parse(text);

    /// <summary>The matching rows, in ascending order, out of <paramref name="rows"/> or else out of all.</summary>
    /// <exception cref="TableException">A column is missing or cannot be compared, or a cell that is empty or unreadable leaves a row undecided.</exception>
    public int[] Filter(Table table, int[]? rows, CancellationToken cancellation) =>
        new RowFilter(table, rows, cancellation).Run(this);

    /// <summary>Throws where a text or number tested for equality is in no row, which is usually a typing slip.</summary>
    /// <exception cref="TableException">A value matches no row.</exception>
    public void CheckValues(Table table, Func<Column, bool> isSecret, bool numbersToo = true)
    {
        foreach (var comparison in Nodes().OfType<Comparison>())
        {
            if (numbersToo || comparison.Value is not double)
            {
                ValueCheck.Run(comparison, table, isSecret);
            }
        }
    }

    /// <summary>This condition and all inside it, parents first. No depth overflows the stack.</summary>
    internal IEnumerable<Condition> Nodes()
    {
        var pending = new Stack<Condition>([this]);
        while (pending.Count > 0)
        {
            var node = pending.Pop();
            yield return node;
            foreach (var part in PartsOf(node).Reverse())
            {
                pending.Push(part);
            }
        }
    }

    private static IEnumerable<Condition> PartsOf(Condition node) =>
        node switch
        {
            All all => all.Parts,
            Any any => any.Parts,
            Not not => [not.Part],
            _ => [],
        };

    private static string? ColumnOf(Condition node) =>
        node switch
        {
            Comparison comparison => comparison.Column,
            EnumComparison comparison => comparison.Column,
            IsMissing test => test.Column,
            _ => null,
        };
}

public enum Relation
{
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// <summary>Compares a column with a string, a double or a bool.</summary>
public sealed record Comparison(string Column, Relation Relation, object Value) : Condition;

/// <summary>Compares a column whose cells are the names or numbers of an enum's members.</summary>
public sealed record EnumComparison(
    string Column,
    IReadOnlyList<KeyValuePair<string, long>> Members,
    Relation Relation,
    long Value
) : Condition;

/// <summary>True where a cell is empty, or says that there is no value.</summary>
public sealed record IsMissing(string Column) : Condition;

/// <summary>True where every part is, and so true without parts.</summary>
public sealed record All(IReadOnlyList<Condition> Parts) : Condition;

/// <summary>True where some part is, and so false without parts.</summary>
public sealed record Any(IReadOnlyList<Condition> Parts) : Condition;

public sealed record Not(Condition Part) : Condition;
