using Leakage.Studies.Common;
using Leakage.Studies.Model;

namespace Leakage.Studies.Cohorts;

/// <summary>A column of a grouping, and its text in one cell.</summary>
internal readonly record struct CellLabel(string Column, string Text)
{
    public override string ToString() => $"{Column}={Text}";
}

/// <summary>Where an execution stands in a grouping of a roster.</summary>
/// <param name="Table">The execution's name without the labels, which the cells of one grouping share.</param>
/// <param name="Labels">In the order of the grouping.</param>
internal sealed record TableCell(string Table, EquatableArray<CellLabel> Labels)
{
    /// <summary>
    /// Null for a sum that is no cell. Only labels that stand in the execution's name are taken, so one that could
    /// identify somebody is never shown.
    /// </summary>
    public static TableCell? Of(ExecutionModel execution)
    {
        var rows = execution.Slices.Select(slice => slice.Rows).FirstOrDefault(rows => rows?.Rows.Length > 0);
        if (rows is null)
        {
            return null;
        }

        string table = execution.Name;
        var labels = new List<CellLabel>();
        foreach (var column in rows.GroupedBy.Reverse())
        {
            var label = new CellLabel(column.Name, rows.First(column));
            if (Without(table, label) is { } shorter)
            {
                table = shorter;
                labels.Insert(0, label);
            }
        }

        return labels.Count == 0 ? null : new TableCell(table, [.. labels]);
    }

    /// <summary>A name is like "Study.Tables[year=2024, sex=Female]". Null if the label is not in it.</summary>
    private static string? Without(string name, CellLabel label)
    {
        (string Found, string Left)[] forms =
        [
            ($"[{label}]", ""),
            ($", {label}]", "]"),
            ($"[{label}, ", "["),
            ($", {label}, ", ", "),
        ];
        foreach ((string found, string left) in forms)
        {
            int start = name.LastIndexOf(found, StringComparison.Ordinal);
            if (start >= 0)
            {
                return name.Remove(start, found.Length).Insert(start, left);
            }
        }

        return null;
    }
}
