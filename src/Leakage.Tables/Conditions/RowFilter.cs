using System.Runtime.CompilerServices;

namespace Leakage.Tables;

/// <summary>
/// Evaluates a condition on 64 rows at a time, in three-valued logic. Where SQL would drop a row that an empty cell
/// leaves undecided, this reports it.
/// </summary>
internal sealed class RowFilter(Table table, int[]? rows, CancellationToken cancellation)
{
    private const int MaxDepth = 256;

    // Up to here the index of a column is no larger than its codes.
    private const int MostIndexedCodes = 32;

    private readonly int _count = rows?.Length ?? table.RowCount;
    private readonly List<(Column Column, Verdict[] Verdicts)> _undecided = [];

    public int[] Run(Condition condition)
    {
        var result = Evaluate(condition, 0);
        var matches = Collect(result);
        for (var i = 1; rows is not null && i < matches.Length; i++)
        {
            if (matches[i] < matches[i - 1])
            {
                Array.Sort(matches);
                break;
            }
        }

        return matches;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CountBits(ulong bits)
    {
        bits -= (bits >> 1) & 0x5555555555555555;
        bits = (bits & 0x3333333333333333) + ((bits >> 2) & 0x3333333333333333);
        return (int)((((bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101) >> 56);
    }

    [MethodImpl(Jit.Hot)]
    private static void Unite(ulong[] into, ulong[] other)
    {
        for (var i = 0; i < into.Length; i++)
        {
            into[i] |= other[i];
        }
    }

    private Outcome Evaluate(Condition condition, int depth)
    {
        cancellation.ThrowIfCancellationRequested();
        if (depth > MaxDepth)
        {
            throw new TableException(Invariant($"The condition is nested deeper than the limit of {MaxDepth}."))
            {
                IsLimit = true,
            };
        }

        switch (condition)
        {
            case Comparison comparison:
                return Test(comparison.Column, column =>
                    CellTests.Compare(column, comparison.Relation, comparison.Value)
                );
            case EnumComparison comparison:
                return Test(comparison.Column, column => CellTests.Compare(column, comparison));
            case Not not:
                return Negate(Evaluate(not.Part, depth + 1));
            case All all:
                return Negate(Union(all.Parts.Select(part => Negate(Evaluate(part, depth + 1)))));
            default:
                // A long IN list costs one pass.
                var parts = ((Any)condition).Parts.ToLookup(part =>
                    part is Comparison { Relation: Relation.Equal, Value: not bool }
                );
                var lists = parts[true].Cast<Comparison>().GroupBy(part => part.Column, part => part.Value);
                return Union(
                    lists
                        .Select(list => Test(list.Key, column => CellTests.Among(column, list, wanted: true)))
                        .Concat(parts[false].Select(part => Evaluate(part, depth + 1)))
                );
        }
    }

    private Outcome Union(IEnumerable<Outcome> parts)
    {
        Outcome? union = null;
        foreach (var part in parts)
        {
            if (union is not null)
            {
                Unite(part.Sure, union.Sure);
                Unite(part.Possible, union.Possible);
            }

            union = part;
        }

        return union ?? new Outcome(_count);
    }

    [MethodImpl(Jit.Hot)]
    private Outcome Negate(Outcome outcome)
    {
        var (sure, possible) = (outcome.Sure, outcome.Possible);
        for (var i = 0; i < sure.Length; i++)
        {
            var used = i == _count >> 6 ? (1UL << _count) - 1 : ulong.MaxValue;
            (sure[i], possible[i]) = (~possible[i] & used, ~sure[i] & used);
        }

        return outcome;
    }

    private Outcome Test(string name, Func<Column, Verdict[]> decide)
    {
        var column = table.Require(name);
        var verdicts = decide(column);
        if (Array.IndexOf(verdicts, Verdict.Undecided) >= 0)
        {
            _undecided.Add((column, verdicts));
        }

        var outcome = new Outcome(_count);
        if (rows is not null || verdicts.Length > MostIndexedCodes)
        {
            Spread(column.Codes, verdicts, outcome);
            return outcome;
        }

        for (var code = 0; code < verdicts.Length; code++)
        {
            if (verdicts[code] != Verdict.No)
            {
                Unite(verdicts[code] == Verdict.Yes ? outcome.Sure : outcome.Possible, column.RowsByCode[code]);
            }
        }

        Unite(outcome.Possible, outcome.Sure);
        return outcome;
    }

    [MethodImpl(Jit.Hot)]
    private void Spread(int[] codes, Verdict[] verdicts, Outcome outcome)
    {
        var subset = rows;
        for (var word = 0; word < outcome.Sure.Length; word++)
        {
            ulong sure = 0,
                possible = 0;
            for (var i = Math.Min(_count, (word + 1) * 64) - 1; i >= word * 64; i--)
            {
                var verdict = (ulong)verdicts[codes[subset is null ? i : subset[i]]];
                sure = (sure << 1) | (verdict & 1);
                possible = (possible << 1) | (verdict >> 1);
            }

            (outcome.Sure[word], outcome.Possible[word]) = (sure, possible);
        }
    }

    [MethodImpl(Jit.Hot)]
    private int[] Collect(Outcome outcome)
    {
        var total = 0;
        for (var word = 0; word < outcome.Sure.Length; word++)
        {
            total += CountBits(outcome.Sure[word]);
            if ((outcome.Possible[word] ^ outcome.Sure[word]) is not 0 and var open)
            {
                throw Undecided(LowestRow(word, open));
            }
        }

        var matches = new int[total];
        for (int word = 0, next = 0; next < total; word++)
        {
            for (var bits = outcome.Sure[word]; bits != 0; bits &= bits - 1)
            {
                matches[next++] = LowestRow(word, bits);
            }
        }

        return matches;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int LowestRow(int word, ulong bits)
    {
        var i = (word * 64) + CountBits(~bits & (bits - 1));
        return rows is null ? i : rows[i];
    }

    private TableException Undecided(int row)
    {
        var column = _undecided.Find(test => test.Verdicts[test.Column.Codes[row]] == Verdict.Undecided).Column;
        return new TableException(
            $"The cell in column '{column.Name}' is empty, so the condition cannot decide this row. Fill it in, or leave such rows out with [{column.Name}] <> ''.",
            table.LineOf(row),
            column
        );
    }

    /// <summary>A bit per row. The undecided rows are possible and not sure.</summary>
    private sealed class Outcome(int count)
    {
        public ulong[] Sure { get; } = new ulong[(count + 63) / 64];

        public ulong[] Possible { get; } = new ulong[(count + 63) / 64];
    }
}
