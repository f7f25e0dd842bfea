using Leakage.Studies.Findings;
using Leakage.Studies.Model;
using Leakage.Studies.Rosters;
using Leakage.Tables;

namespace Leakage.Studies.Cohorts;

/// <summary>Judges the rows of each roster that some execution sums. Only now is it known which those are.</summary>
internal sealed class UsedRosters
{
    private readonly Dictionary<DataFile, RowUse> useByFile = [];
    private readonly HashSet<DataFile> refused = [];
    private readonly Study study;
    private readonly ILookup<string, RowSet> rowsBySet;

    public UsedRosters(Study study, List<Finding> findings, CancellationToken cancellation)
    {
        this.study = study;
        var slices = study.Executions.SelectMany(execution => execution.Slices).Where(slice => slice.Rows is not null);
        rowsBySet = slices.ToLookup(slice => slice.Set, slice => slice.Rows!);
        foreach (var sets in study.Sets.Where(set => set.Roster is not null).GroupBy(set => set.Roster!.File))
        {
            cancellation.ThrowIfCancellationRequested();
            if (Judge(sets.Key, [.. sets]) is { } finding)
            {
                findings.Add(finding);
            }
        }
    }

    /// <summary>Whether the file has been reported, and no sum over it is to be judged.</summary>
    public bool IsRefused(DataFile file) => refused.Contains(file);

    /// <summary>For each code of a roster's ids, whether it is summed or is the attacker's. Where nothing is summed yet, all count.</summary>
    public bool[] UsedIds(Roster roster)
    {
        var ids = roster.Ids!;
        var attackers = study.Sets.Where(set => set.IsAttacker && roster.File.Equals(set.Roster?.File));
        int[] summed = useByFile[roster.File].Rows;
        int[][] rowLists =
        [
            summed.Length > 0 ? summed : roster.Rows.Rows,
            .. attackers.Select(set => set.Roster!.Rows.Rows),
        ];
        var isUsed = new bool[ids.Distinct];
        foreach (int[] rows in rowLists)
        {
            Array.ForEach(rows, row => isUsed[ids.Codes[row]] = true);
        }

        return isUsed;
    }

    /// <summary>Sets on one file agree on its ids and counts, but each has its own weights.</summary>
    private Finding? Judge(DataFile file, List<SetModel> sets)
    {
        var roster = sets[0].Roster!;
        var use = RowUse.Of(roster, sets.SelectMany(set => rowsBySet[set.Id]));
        useByFile[file] = use;
        if (use.Rows.Length == 0)
        {
            return null;
        }

        int site = sets.First(set => rowsBySet.Contains(set.Id)).Sites[0];
        try
        {
            string? doubt = TotalRows.Check(use, roster.Counts);
            roster.Counts?.Require(use.Rows);
            foreach (var set in sets.Where(set => set.Roster!.WeightColumn is not null))
            {
                set.Roster!.Weights!.Require(RowUse.Of(roster, rowsBySet[set.Id]).Rows);
            }

            return doubt is null ? null : new Finding(RuleIds.InDoubt, site, doubt);
        }
        catch (TableException cause)
        {
            refused.Add(file);
            return new Finding(RuleIds.BadFile, site, DataFile.Refusal(file.Name, cause).Message);
        }
    }
}
