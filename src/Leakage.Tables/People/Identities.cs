using System.Text;

namespace Leakage.Tables;

/// <summary>Decides which ids are the same person.</summary>
public static class Identities
{
    /// <summary>Per column, a map from code to a person, numbered from 0 in order of appearance.</summary>
    /// <param name="idColumns">The ids of each file.</param>
    /// <param name="people">How many different people they stand for.</param>
    /// <param name="isUsed">Per column and code, whether a row that matters has the id; by default all do.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="TableException">An id is missing or damaged, or two ids may or may not be one person.</exception>
    public static int[][] Assign(
        IReadOnlyList<Column> idColumns,
        out int people,
        IReadOnlyList<bool[]>? isUsed = null,
        CancellationToken cancellation = default
    )
    {
        var register = new IdRegister(idColumns, isUsed);
        var personByCode = new int[idColumns.Count][];
        for (int column = 0; column < idColumns.Count; column++)
        {
            personByCode[column] = register.AddColumn(column, cancellation);
        }

        people = register.People;
        return personByCode;
    }

    /// <summary>A text that is equal for the ids of one person.</summary>
    public static string Canonical(string id) => Folding.Normalize(id, NormalizationForm.FormC);
}
