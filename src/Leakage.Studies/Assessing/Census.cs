using Leakage.Studies.Common;
using Leakage.Studies.Findings;
using Leakage.Studies.Model;
using Leakage.Studies.Rosters;
using Leakage.Tables;

namespace Leakage.Studies.Assessing;

/// <summary>
/// Numbers the people of a study. Those whom no sum can tell apart share a number: a stretch of a counted set between two
/// cuts, or the row of a head-count table.
/// </summary>
internal sealed class Census
{
    private readonly Dictionary<string, int> setNumbers = [];
    private readonly Dictionary<int, (long[] Cuts, int First)> stretches = [];
    private readonly Dictionary<DataFile, int[]> peopleByRow = [];
    private readonly List<long> heads = [];
    private readonly Study study;

    public Census(Study study, List<Finding> findings, CancellationToken cancellation)
    {
        this.study = study;
        NumberByIds(findings, cancellation);
        var slices = study.Executions.SelectMany(execution => execution.Slices).ToLookup(slice => slice.Set);
        for (int index = 0; index < study.Sets.Count; index++)
        {
            var set = study.Sets[index];
            setNumbers[set.Id] = index;
            if (set.Roster is null)
            {
                long[] cuts =
                [
                    .. slices[set.Id]
                        .SelectMany(slice => new[] { slice.Start, slice.Start + slice.Count })
                        .Concat([0, set.Count])
                        .Distinct()
                        .OrderBy(cut => cut),
                ];
                stretches[index] = (cuts, heads.Count);
                heads.AddRange(cuts.Skip(1).Select((cut, i) => cut - cuts[i]));
            }
            else if (set.Roster.IdColumn is null && !peopleByRow.ContainsKey(set.Roster.File))
            {
                peopleByRow[set.Roster.File] = [.. Enumerable.Range(heads.Count, set.Roster.File.Table.RowCount)];
                heads.AddRange(
                    set.Roster.Counts?.Select(count => (long)count)
                        ?? Enumerable.Repeat(1L, set.Roster.File.Table.RowCount)
                );
            }
        }

        (IsKnown, SetsOf) = (new bool[heads.Count], new int[heads.Count]);
        for (int index = 0; index < study.Sets.Count; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            var set = study.Sets[index];
            int own = SetLists.Of([index]);
            var (places, people) = Members(new Slice(set.Id, 0, set.Count, set.Roster?.Rows, 1, InputPlan.Known))
                ?? ([], []);
            foreach (int place in places)
            {
                IsKnown[people[place]] |= set.IsAttacker;
                SetsOf[people[place]] = SetLists.Union(SetsOf[people[place]], own);
            }
        }
    }

    /// <summary>How many people each number stands for.</summary>
    public List<long> Heads => heads;

    /// <summary>Whether the attacker knows their inputs, through whichever set they enter a sum.</summary>
    public bool[] IsKnown { get; }

    /// <summary>The sets that they belong to, in <see cref="SetLists"/>.</summary>
    public int[] SetsOf { get; }

    public IdSets SetLists { get; } = new();

    public int SetNumber(string id) => setNumbers[id];

    /// <summary>A slice's rows or stretches, and the number of the people at each. Null where a roster's ids were refused.</summary>
    public (int[] Places, int[] People)? Members(Slice slice)
    {
        if (slice.Rows is { } rows)
        {
            return peopleByRow.TryGetValue(rows.File, out int[]? people) ? (rows.Rows, people) : null;
        }

        var (cuts, first) = stretches[setNumbers[slice.Set]];
        int from = Array.BinarySearch(cuts, slice.Start),
            to = Array.BinarySearch(cuts, slice.Start + slice.Count);
        return ([.. Enumerable.Range(from, to - from)], [.. Enumerable.Range(first, cuts.Length - 1)]);
    }

    /// <summary>Points to people by line or position, never by id; null for a whole counted set.</summary>
    public string? Pointer(int set, int place)
    {
        if (study.Sets[set].Roster is { File: var file })
        {
            return FormattableString.Invariant($"{file.Name} line {file.Table.LineOf(place)}");
        }

        long[] cuts = stretches[set].Cuts;
        return cuts.Length == 2 ? null
            : cuts[place + 1] - cuts[place] == 1 ? $"index {Words.Count(cuts[place])}"
            : $"indices {Words.Count(cuts[place])} to {Words.Count(cuts[place + 1] - 1)}";
    }

    private void NumberByIds(List<Finding> findings, CancellationToken cancellation)
    {
        List<SetModel> listed =
        [
            .. study
                .Sets.Where(set => set.Roster?.IdColumn is not null)
                .GroupBy(set => set.Roster!.File, (_, same) => same.First()),
        ];
        List<Column> columns = [.. listed.Select(set => set.Roster!.Ids!)];
        try
        {
            int[][] people = Identities.Assign(columns, out int count, cancellation);
            heads.AddRange(Enumerable.Repeat(1L, count));
            for (int i = 0; i < listed.Count; i++)
            {
                int[] byCode = people[i];
                peopleByRow[listed[i].Roster!.File] = Array.ConvertAll(columns[i].Codes, code => byCode[code]);
            }
        }
        catch (TableException cause)
        {
            SetModel Owner(Column? column) => listed[Math.Max(0, columns.IndexOf(column!))];
            var set = Owner(cause.Column);
            string other =
                cause.OtherColumn is { } earlier && earlier != cause.Column
                    ? $" The earlier line is in {Owner(earlier).Roster!.File.Name}."
                    : "";
            findings.Add(
                new Finding(
                    RuleIds.BadFile,
                    set.Sites[0],
                    DataFile.Refusal(set.Roster!.File.Name, cause).Message + other
                )
            );
        }
    }
}
