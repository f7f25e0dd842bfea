using System.Runtime.CompilerServices;

namespace Leakage.Tables;

/// <summary>
/// Evaluates a condition on the given rows, or on all, in three-valued logic. Where SQL would drop a row that an empty or
/// unreadable cell leaves undecided, this reports it.
/// </summary>
internal sealed class RowFilter(Table table, int[]? rows, CancellationToken cancellation)
{
    private const int MaxDepth = 256;

    // Up to here the index of a column is no larger than its codes.
    private const int MostIndexedCodes = 32;

    private readonly List<ColumnTest> testsWithUndecidedCells = [];

    public int[] Run(Condition condition)
    {
        var matches = Evaluate(condition, depth: 0);
        if (matches.FirstUndecided() is { } position)
        {
            int row = rows?[position] ?? position;
            if (table.EndsWithFooter && row == table.RowCount - 1)
            {
                throw table.FooterError();
            }

            throw testsWithUndecidedCells.First(test => test.IsUndecidedAt(row)).Explain(row);
        }

        int[] positions = matches.Positions();
        return rows is null ? positions : SortedRowsAt(positions, rows);
    }

    [MethodImpl(Jit.Hot)]
    private static int[] SortedRowsAt(int[] positions, int[] rows)
    {
        var chosen = new int[positions.Length];
        bool isSorted = true;
        for (int i = 0; i < chosen.Length; i++)
        {
            chosen[i] = rows[positions[i]];
            isSorted &= i == 0 || chosen[i - 1] <= chosen[i];
        }

        if (!isSorted)
        {
            Array.Sort(chosen);
        }

        return chosen;
    }

    private RowMatches Evaluate(Condition condition, int depth)
    {
        cancellation.ThrowIfCancellationRequested();
        if (depth > MaxDepth)
        {
            throw new TableException(Invariant($"The condition is nested deeper than the limit of {MaxDepth}."))
            {
                IsLimit = true,
            };
        }

        return condition switch
        {
            Comparison test => Test(test.Column, column => CellTests.Compare(column, test.Relation, test.Value)),
            EnumComparison test => Test(test.Column, column => CellTests.Compare(column, test)),
            IsMissing test => Test(test.Column, CellTests.IsMissing),
            Not not => Evaluate(not.Part, depth + 1).Negate(),
            All all => EvaluateAll(all, depth),
            _ => EvaluateAny((Any)condition, depth),
        };
    }

    // Every part holds where none fails.
    private RowMatches EvaluateAll(All all, int depth)
    {
        var failing = NoRows();
        foreach (var part in all.Parts)
        {
            failing.UnionWith(Evaluate(part, depth + 1).Negate());
        }

        return failing.Negate();
    }

    // The equalities of one column are tested together, so that a long IN list costs one pass.
    private RowMatches EvaluateAny(Any any, int depth)
    {
        static bool IsEquality(Condition part) => part is Comparison { Relation: Relation.Equal, Value: not bool };

        var matches = NoRows();
        var equalities = any.Parts.Where(IsEquality).Cast<Comparison>();
        foreach (var values in equalities.GroupBy(test => test.Column, test => test.Value))
        {
            matches.UnionWith(Test(values.Key, column => CellTests.IsAmong(column, [.. values], wanted: true)));
        }

        foreach (var part in any.Parts.Where(part => !IsEquality(part)))
        {
            matches.UnionWith(Evaluate(part, depth + 1));
        }

        return matches;
    }

    private RowMatches NoRows() => new(rows?.Length ?? table.RowCount);

    private RowMatches Test(string columnName, Func<Column, ColumnTest> decide)
    {
        var column = table.Require(columnName);
        var test = decide(column);
        if (Array.IndexOf(test.MatchByCode, CellMatch.Undecided) >= 0)
        {
            testsWithUndecidedCells.Add(test);
        }

        return rows is null && column.Distinct <= MostIndexedCodes
            ? RowMatches.FromIndex(column, test.MatchByCode)
            : RowMatches.FromCells(column.Codes, test.MatchByCode, rows);
    }
}
