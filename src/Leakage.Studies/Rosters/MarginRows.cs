using Leakage.Studies.Common;
using Leakage.Tables;

namespace Leakage.Studies.Rosters;

/// <summary>Rows of a head-count table whose count is the sum of their siblings', whatever their label says.</summary>
/// <param name="Column">The column in which they differ from their siblings.</param>
/// <param name="Rows">The first row of each such label in each family of siblings, ascending.</param>
internal sealed record MarginRows(Column Column, IReadOnlyList<int> Rows)
{
    /// <summary>In a table of more cells, a column is only tried over the table as a whole.</summary>
    private const long MostCellsForEveryKey = 400_000;

    /// <summary>A label alone is believed if a chance match was this unlikely anywhere in the table.</summary>
    private const double LeastOdds = 20;

    public static MarginRows? Find(RowUse use, NumberColumn counts)
    {
        // Every edit of the study asks again. The hash is FNV-1a.
        ulong hash = use.Rows.Aggregate(14695981039346656037, (soFar, row) => (soFar ^ (uint)row) * 1099511628211);
        string columns = string.Join("\n", use.Columns.Append(counts.Column).Select(column => column.Name));
        string key = FormattableString.Invariant($"margins {hash} {columns}");
        return use.File.Remember(key, _ => Search(use, counts).Take(1).ToList(), _ => 0).FirstOrDefault();
    }

    public string Describe(DataFile file)
    {
        string lines = Words.List([.. Rows.Select(row => FormattableString.Invariant($"{file.Table.LineOf(row)}"))]);
        string subject = Rows.Count == 1 ? $"line {lines} equals" : $"lines {lines} each equal";
        return $"In {file.Name}, {subject} the sum of the other values of '{Column.Name}', so people may be "
            + "counted twice. Leave totals out with Where, or choose only them.";
    }

    private static IEnumerable<MarginRows> Search(RowUse use, NumberColumn counts)
    {
        var columns = use.Table.Columns.Where(column => column != counts.Column && column.Distinct > 1).ToList();

        // Labels are mostly text, and a column of figures would only repeat what they show.
        foreach (var labels in columns.OrderBy(HoldsNumbers).ThenBy(column => column.Distinct))
        {
            // A total adds up in every part of the table. A label that does not in the parts matches in the whole by chance.
            var refuted = new HashSet<int>();
            foreach (var key in KeysOfSiblings(use, labels, columns))
            {
                var families = SiblingFamily.Split(use.Rows, key, labels, counts.ByRow);
                var rows = FindAmong(families, labels).FindAll(row => !refuted.Contains(labels.Codes[row]));
                if (rows.Count > 0)
                {
                    yield return new MarginRows(labels, rows);
                }

                var seen = families
                    .SelectMany(family => family.Members)
                    .Select(member => labels.Codes[member.FirstRow]);
                var matching = families
                    .SelectMany(family => family.SumsOfSiblings())
                    .Select(match => labels.Codes[match.FirstRow]);
                refuted.UnionWith(seen.Except(matching));
            }
        }
    }

    private static bool HoldsNumbers(Column column) => column.TryNumber(0) is not null;

    /// <summary>Siblings agree in the table's other dimensions. Nothing says which columns those are, so several choices are tried, the finest first.</summary>
    private static IEnumerable<List<Column>> KeysOfSiblings(RowUse use, Column labels, List<Column> columns)
    {
        if ((long)use.Rows.Length * columns.Count > MostCellsForEveryKey)
        {
            return
            [
                [],
            ];
        }

        // A code for the label, or a number for the row, would part every row from its siblings.
        var others = columns.FindAll(column => !Determines(column, labels, use.Rows));
        List<Column>[] keys =
        [
            others,
            others.FindAll(column => !HoldsNumbers(column)),
            others.FindAll(use.Columns.Contains),
            [.. others.Take(1)],
            [],
        ];
        return keys.Where((key, index) => !keys.Take(index).Any(key.SequenceEqual));
    }

    private static bool Determines(Column column, Column labels, int[] rows)
    {
        var labelByCode = new Dictionary<int, int>();
        return rows.All(row => labelByCode.GetOrAdd(column.Codes[row], () => labels.Codes[row]) == labels.Codes[row]);
    }

    /// <summary>
    /// Counts add up by chance now and then. Rows are reported where most families have one that is the sum of all the
    /// rest, or where one label matches in most of its families, and with counts too large for chance.
    /// </summary>
    private static List<int> FindAmong(List<SiblingFamily> families, Column labels)
    {
        var sumsOfAll = families
            .Select(family => family.Members.Find(family.IsSumOfAllOthers))
            .OfType<Sibling>()
            .ToList();
        if (2 * sumsOfAll.Count > families.Count)
        {
            return [.. sumsOfAll.Select(sibling => sibling.FirstRow).OrderBy(row => row)];
        }

        double chances = families.Sum(family => family.Members.Count);
        var matches = families
            .SelectMany(family => family.SumsOfSiblings())
            .ToLookup(match => labels.Codes[match.FirstRow]);
        var appearances = families
            .SelectMany(family => family.Members)
            .ToLookup(member => labels.Codes[member.FirstRow]);
        var believed = matches.Where(ofLabel =>
            2 * ofLabel.Count() > appearances[ofLabel.Key].Count()
            && ofLabel.Aggregate(1.0, (odds, match) => odds * match.OddsAgainstChance) >= LeastOdds * chances
        );
        return [.. believed.SelectMany(ofLabel => ofLabel).Select(match => match.FirstRow).OrderBy(row => row)];
    }
}
