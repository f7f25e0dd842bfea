using Leakage.Tables;

namespace Leakage.Analyzers.Declarations;

/// <summary>Applies the MinimumSize and Withhold of an [Execution].</summary>
internal static class WithheldCells
{
    /// <summary>The cells that the attribute does not leave out.</summary>
    public static List<ExecutionModel> Remaining(List<ExecutionModel> cells, Annotation annotation, SetCatalog sets)
    {
        double minimumSize = annotation.Number("MinimumSize") ?? 0;
        if (minimumSize < 0)
        {
            throw RefusalException.Invalid("MinimumSize must not be negative.");
        }

        var withheld = new HashSet<string>(annotation.Texts("Withhold"));
        var names = cells.ConvertAll(cell => cell.Name);
        if (withheld.Except(names).FirstOrDefault() is { } unknown)
        {
            throw RefusalException.Invalid(
                $"Withhold names '{unknown}', which is no cell of this execution.{Words.Suggestion(unknown, names)}"
            );
        }

        bool IsLargeEnough(ExecutionModel cell) => minimumSize == 0 || PeopleIn(cell, sets) >= minimumSize;
        return cells.FindAll(cell => !withheld.Contains(cell.Name) && IsLargeEnough(cell));
    }

    /// <summary>Somebody who is in several of the sets, or on several rows, counts once.</summary>
    private static long PeopleIn(ExecutionModel cell, SetCatalog sets)
    {
        long people = 0;
        var ids = new HashSet<string>();
        var countedRows = new HashSet<(DataFile, int)>();
        foreach (var slice in cell.Slices.FirstOfEach(slice => slice.Set))
        {
            if (sets.All.First(set => set.Id == slice.Set).Roster is not { } roster)
            {
                people += slice.Count;
            }
            else if (roster.Ids is { } idColumn)
            {
                ids.UnionWith(slice.Rows!.Rows.Select(row => Identities.Canonical(idColumn.TextAt(row))));
            }
            else
            {
                double[]? counts = roster.Counts?.ByRow;
                var newRows = slice.Rows!.Rows.Where(row => countedRows.Add((roster.File, row)));
                people += (long)newRows.Sum(row => counts?[row] ?? 1);
            }
        }

        return people + ids.Count;
    }
}
