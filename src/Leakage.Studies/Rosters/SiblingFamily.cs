using Leakage.Studies.Common;
using Leakage.Tables;

namespace Leakage.Studies.Rosters;

/// <summary>The rows of one family that have one label, and how many people they count.</summary>
internal sealed class Sibling(int firstRow)
{
    /// <summary>Publishers round counts, so that a total can miss the sum of its parts by this share.</summary>
    private const double Rounding = 0.01;

    public int FirstRow => firstRow;

    public double Count { get; set; }

    public double Tolerance => Math.Floor(Rounding * Count);
}

/// <summary>A sibling whose count is a sum of others, and about how many other sums were as likely as one that matches.</summary>
internal sealed record SumMatch(int FirstRow, double OddsAgainstChance);

/// <summary>Rows that agree in some key columns, added up by their label in another column.</summary>
internal sealed class SiblingFamily
{
    /// <summary>Entry i is the sum of the counts before member i.</summary>
    private readonly double[] countsBefore;

    private SiblingFamily(List<Sibling> members)
    {
        Members = members;
        countsBefore = new double[members.Count + 1];
        for (int i = 0; i < members.Count; i++)
        {
            countsBefore[i + 1] = countsBefore[i] + members[i].Count;
        }
    }

    /// <summary>In the order of the file. Each counts somebody.</summary>
    public List<Sibling> Members { get; }

    /// <summary>The families that are large enough to have a total and two parts.</summary>
    public static List<SiblingFamily> Split(int[] rows, List<Column> key, Column labels, double[] counts)
    {
        var partition = new RowPartition(Array.FindAll(rows, row => counts[row] > 0));
        key.ForEach(partition.SplitByText);

        var families = new List<SiblingFamily>();
        foreach (int[] family in partition.Cells().Where(family => family.Length >= 3))
        {
            var byLabel = new Dictionary<int, Sibling>();
            foreach (int row in family)
            {
                byLabel.GetOrAdd(labels.Codes[row], () => new Sibling(row)).Count += counts[row];
            }

            if (byLabel.Count >= 3)
            {
                families.Add(new SiblingFamily([.. byLabel.Values.OrderBy(sibling => sibling.FirstRow)]));
            }
        }

        return families;
    }

    public bool IsSumOfAllOthers(Sibling member)
    {
        double others = countsBefore[Members.Count] - member.Count;
        return Math.Abs(others - member.Count) <= member.Tolerance;
    }

    /// <summary>Those that are the sum of all others, or exactly of two or more right above or below them.</summary>
    public IEnumerable<SumMatch> SumsOfSiblings()
    {
        for (int i = 0; i < Members.Count; i++)
        {
            double count = Members[i].Count;
            int runStart = Array.BinarySearch(countsBefore, countsBefore[i] - count);
            int runEnd = Array.BinarySearch(countsBefore, countsBefore[i + 1] + count);
            bool endsRun = runStart >= 0 && runStart <= i - 2;
            bool startsRun = runEnd >= i + 3;
            if (endsRun || startsRun || 2 * count == countsBefore[Members.Count])
            {
                yield return new SumMatch(Members[i].FirstRow, count);
            }
            else if (IsSumOfAllOthers(Members[i]))
            {
                yield return new SumMatch(Members[i].FirstRow, count / ((2 * Members[i].Tolerance) + 1));
            }
        }
    }
}
