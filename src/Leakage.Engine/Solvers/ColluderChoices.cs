using Leakage.Engine.Designs;

namespace Leakage.Engine.Solvers;

/// <summary>Lists the ways to choose colluders. A choice says how many are taken from each group.</summary>
internal static class ColluderChoices
{
    /// <summary>Null where there are too many to try them all.</summary>
    public static List<long[]>? IfAffordable(Design design, int colluders)
    {
        var groups = design.Groups;
        if (Math.Min(colluders, groups.Length) > 64)
        {
            return null;
        }

        double normalCost = 300 + 30 * design.Entries + Math.Pow(design.Rows, 3) / 20;
        int convolutions = design.Rows == 1 ? 2000 : 400;
        int affordable = design.IsNormal ? (int)(3e7 / normalCost) : convolutions / groups.Length;
        var choices = Complete(groups, new long[groups.Length], 0, colluders, groups.Sum(group => group.Size));
        var listed = choices.Take(affordable + 1).ToList();
        return listed.Count <= affordable ? listed : null;
    }

    /// <summary>Every way to take <paramref name="left"/> more from the groups at and after <paramref name="from"/>, who number <paramref name="people"/>.</summary>
    private static IEnumerable<long[]> Complete(Group[] groups, long[] taken, int from, long left, long people)
    {
        if (left == 0)
        {
            yield return [.. taken];
            yield break;
        }

        for (int group = from; group < groups.Length && people >= left; group++)
        {
            people -= groups[group].Size;
            long fewest = Math.Max(1, left - people);
            for (long count = Math.Min(left, groups[group].Size); count >= fewest; count--)
            {
                taken[group] = count;
                foreach (long[] choice in Complete(groups, taken, group + 1, left - count, people))
                {
                    yield return choice;
                }
            }

            taken[group] = 0;
        }
    }
}
