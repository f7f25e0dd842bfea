namespace Leakage.Engine.Designs;

/// <summary>A design cut out of another, with the parent's numbers of its groups and rows.</summary>
internal sealed record Component(Design Design, int[] Groups, int[] Rows);

/// <summary>Splits a design into independent components: nothing revealed in one says anything about another.</summary>
internal static class Components
{
    /// <summary>Leaves out empty groups. Null where the design is one component as it stands.</summary>
    public static List<Component>? Split(Design design)
    {
        var linked = new DisjointSets(design.Rows);
        bool[] isUsed = new bool[design.Columns.Length];
        bool hasEmptyGroup = false;
        foreach (var group in design.Groups)
        {
            hasEmptyGroup |= group.Size <= 0;
            if (group.Size > 0 && !isUsed[group.Column])
            {
                isUsed[group.Column] = true;
                linked.Join(design.Columns[group.Column].Rows);
            }
        }

        bool usesEverything = design.Groups.Length > 0 && !hasEmptyGroup && Array.IndexOf(isUsed, false) < 0;
        if (usesEverything && linked.Count == 1)
        {
            return null;
        }

        // Components share no row or column, so they can share these tables of new numbers.
        int[] rowNumbers = new int[design.Rows];
        int[] columnNumbers = [.. Enumerable.Repeat(-1, design.Columns.Length)];
        var rowsByRoot = Enumerable.Range(0, design.Rows).ToLookup(linked.Root);
        var occupied = Enumerable.Range(0, design.Groups.Length).Where(group => design.Groups[group].Size > 0);
        var groupsByRoot = occupied.GroupBy(group => linked.Root(design.ColumnOf(group).Rows[0]));
        return
        [
            .. groupsByRoot.Select(groups =>
                Cut(design, [.. groups], [.. rowsByRoot[groups.Key]], rowNumbers, columnNumbers)
            ),
        ];
    }

    private static Component Cut(Design design, int[] members, int[] rows, int[] rowNumbers, int[] columnNumbers)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            rowNumbers[rows[i]] = i;
        }

        var columns = new List<Direction>();
        var groups = new Group[members.Length];
        for (int i = 0; i < members.Length; i++)
        {
            var group = design.Groups[members[i]];
            if (columnNumbers[group.Column] < 0)
            {
                columnNumbers[group.Column] = columns.Count;
                columns.Add(design.Columns[group.Column].Renumbered(rowNumbers));
            }

            groups[i] = group with { Column = columnNumbers[group.Column] };
        }

        return new Component(new Design(rows.Length, [.. columns], groups, design.Unit), members, rows);
    }
}
