using Leakage.Studies.Common;
using Leakage.Studies.Findings;
using Leakage.Tables;

namespace Leakage.Studies.Rosters;

/// <summary>One version of a CSV file, with the selections made from it so far.</summary>
internal sealed class DataFile(string path, string checksum, Table table) : IEquatable<DataFile>
{
    private const long MaxKeptRows = 30_000_000;

    private readonly Dictionary<string, object> kept = [];
    private long keptRows;

    /// <summary>Without its folder, which may be absolute.</summary>
    public string Name { get; } = Words.FileName(path);

    public Table Table => table;

    private (string Path, string Checksum) Identity { get; } = (path, checksum);

    public static RefusalException Refusal(string name, TableException cause) =>
        new(
            cause.IsLimit ? RuleIds.Limit : RuleIds.BadFile,
            $"{name}{(cause.Line > 0 ? " line " + Words.Count(cause.Line).Replace(",", "") : "")}: {cause.Message}"
        );

    /// <summary>Runs something that reads the table, naming the file in its complaints.</summary>
    public T Read<T>(Func<Table, T> read)
    {
        try
        {
            return read(table);
        }
        catch (TableException cause)
        {
            throw Refusal(Name, cause);
        }
    }

    /// <summary>Every keystroke traces the same filters again, and finds their rows here.</summary>
    public T Remember<T>(string key, Func<Table, T> compute, Func<T, int> rows)
        where T : class
    {
        lock (kept)
        {
            if (kept.TryGetValue(key, out object? known))
            {
                return (T)known;
            }
        }

        var value = Read(compute);
        lock (kept)
        {
            if ((keptRows += rows(value) + key.Length + 32) > MaxKeptRows)
            {
                kept.Clear();
                keptRows = 0;
            }

            kept[key] = value;
        }

        return value;
    }

    public bool IsOtherVersionOf(DataFile other) =>
        Identity.Path == other.Identity.Path && Identity.Checksum != other.Identity.Checksum;

    public bool Equals(DataFile? other) => other?.Identity == Identity;

    public override bool Equals(object? obj) => Equals(obj as DataFile);

    public override int GetHashCode() => Identity.GetHashCode();
}
