using Leakage.Studies.Common;
using Leakage.Studies.Findings;
using Leakage.Studies.Model;
using Leakage.Studies.Rosters;
using Leakage.Tables;

namespace Leakage.Studies.Cohorts;

/// <summary>Where a set lists somebody: a row of its roster, or a stretch of a counted set.</summary>
/// <param name="Set">Its index in the study.</param>
/// <param name="Entry">The row or the stretch.</param>
internal readonly record struct Listing(int Set, int Entry);

/// <summary>The rows or stretches of a slice, and the person at each row or stretch of its whole set.</summary>
internal readonly record struct SliceMembers(int[] Entries, int[] PersonByEntry)
{
    public static SliceMembers Nobody => new([], []);
}

/// <summary>
/// Numbers the people of a study. Those whom no sum can tell apart are one "person" with several heads: a stretch of a
/// counted set, or a row of a head-count table.
/// </summary>
internal sealed class Census
{
    private readonly Study study;
    private readonly UsedRosters rosters;
    private readonly Dictionary<string, int> setIndexById = [];
    private readonly Dictionary<int, Stretches> stretchesBySet = [];
    private readonly Dictionary<DataFile, int[]> personByRow = [];
    private readonly List<long> heads = [];
    private readonly bool[] isKnownToAttacker;
    private readonly int[] setsByPerson;

    public Census(Study study, List<Finding> findings, CancellationToken cancellation)
    {
        this.study = study;
        rosters = new UsedRosters(study, findings, cancellation);
        NumberPeopleWithIds(findings, cancellation);
        NumberPeopleWithoutIds();
        isKnownToAttacker = new bool[heads.Count];
        setsByPerson = new int[heads.Count];
        for (int set = 0; set < study.Sets.Count; set++)
        {
            cancellation.ThrowIfCancellationRequested();
            Enrol(set);
        }
    }

    public int PersonCount => heads.Count;

    /// <summary>What the handles of <see cref="SetsOf"/> stand for.</summary>
    public NumberSets SetHandles { get; } = new();

    public long HeadsOf(int person) => heads[person];

    /// <summary>Whether the attacker knows their inputs, through whichever set they enter a sum.</summary>
    public bool IsKnownToAttacker(int person) => isKnownToAttacker[person];

    /// <summary>A handle for the sets that they belong to.</summary>
    public int SetsOf(int person) => setsByPerson[person];

    public int IndexOfSet(string id) => setIndexById[id];

    /// <summary>Null where a roster was refused.</summary>
    public SliceMembers? MembersOf(Slice slice) =>
        MembersOf(IndexOfSet(slice.Set), slice.Rows, slice.Start, slice.Count);

    /// <summary>Points to people by line or position, never by id; null for a whole counted set.</summary>
    public string? PointTo(Listing listing) =>
        study.Sets[listing.Set].Roster is { } roster
            ? roster.File.PlaceOfRow(listing.Entry)
            : stretchesBySet[listing.Set].Describe(listing.Entry);

    private static Finding BadIds(TableException cause, List<SetModel> sets, List<Column> idColumns)
    {
        SetModel OwnerOf(Column? column) => sets[Math.Max(0, idColumns.IndexOf(column!))];

        var set = OwnerOf(cause.Column);
        string message = DataFile.Refusal(set.Roster!.File.Name, cause).Message;
        if (cause.OtherColumn is { } earlier && earlier != cause.Column)
        {
            message += $" The earlier line is in {OwnerOf(earlier).Roster!.File.Name}.";
        }

        return new Finding(RuleIds.BadFile, set.Sites[0], message);
    }

    private SliceMembers? MembersOf(int set, RowSet? rows, long start, long count)
    {
        if (rows is null)
        {
            return stretchesBySet[set].Between(start, start + count);
        }

        if (rosters.IsRefused(rows.File) || !personByRow.TryGetValue(rows.File, out int[]? people))
        {
            return null;
        }

        return new SliceMembers(rows.Rows, people);
    }

    /// <summary>An id is the same person in every file.</summary>
    private void NumberPeopleWithIds(List<Finding> findings, CancellationToken cancellation)
    {
        var sets = study
            .Sets.Where(set => set.Roster?.IdColumn is not null && !rosters.IsRefused(set.Roster.File))
            .FirstOfEach(set => set.Roster!.File)
            .ToList();
        var idColumns = sets.ConvertAll(set => set.Roster!.Ids!);
        try
        {
            var isUsed = sets.ConvertAll(set => rosters.UsedIds(set.Roster!));
            int[][] personByCode = Identities.Assign(idColumns, out int count, isUsed, cancellation);
            heads.AddRange(Enumerable.Repeat(1L, count));
            for (int file = 0; file < sets.Count; file++)
            {
                int[] people = personByCode[file];
                personByRow[sets[file].Roster!.File] = Array.ConvertAll(idColumns[file].Codes, code => people[code]);
            }
        }
        catch (TableException cause)
        {
            findings.Add(BadIds(cause, sets, idColumns));
        }
    }

    private void NumberPeopleWithoutIds()
    {
        var slicesBySet = study.Executions.SelectMany(execution => execution.Slices).ToLookup(slice => slice.Set);
        for (int index = 0; index < study.Sets.Count; index++)
        {
            var set = study.Sets[index];
            setIndexById[set.Id] = index;
            if (set.Roster is null)
            {
                var stretches = new Stretches(set.Count, slicesBySet[set.Id], firstPerson: heads.Count);
                stretchesBySet[index] = stretches;
                heads.AddRange(stretches.Lengths);
            }
            else if (set.Roster.IdColumn is null && !personByRow.ContainsKey(set.Roster.File))
            {
                NumberRows(set.Roster);
            }
        }
    }

    private void NumberRows(Roster roster)
    {
        int rowCount = roster.File.Table.RowCount;
        personByRow[roster.File] = [.. Enumerable.Range(heads.Count, rowCount)];
        heads.AddRange(roster.Counts?.ByRow.Select(count => (long)count) ?? Enumerable.Repeat(1L, rowCount));
    }

    /// <summary>Notes for each of a set's people that they belong to it.</summary>
    private void Enrol(int index)
    {
        var set = study.Sets[index];
        int handle = SetHandles.HandleOf([index]);
        var members = MembersOf(IndexOfSet(set.Id), set.Roster?.Rows, 0, set.Count) ?? SliceMembers.Nobody;
        foreach (int entry in members.Entries)
        {
            int person = members.PersonByEntry[entry];
            isKnownToAttacker[person] |= set.IsAttacker;
            setsByPerson[person] = SetHandles.Union(setsByPerson[person], handle);
        }
    }
}
