namespace Leakage.Tables;

/// <summary>Decides which ids are the same person.</summary>
public static class Identities
{
    /// <summary>Per column, a map from code to a person, numbered from 0 in order of appearance.</summary>
    /// <exception cref="TableException">An id is missing or damaged, or two ids may or may not be one person.</exception>
    public static int[][] Assign(
        IReadOnlyList<Column> idColumns,
        out int people,
        CancellationToken cancellation = default
    )
    {
        var register = new IdRegister(idColumns);
        var personByCode = new int[idColumns.Count][];
        for (int column = 0; column < idColumns.Count; column++)
        {
            personByCode[column] = register.AddColumn(column, cancellation);
        }

        people = register.People;
        return personByCode;
    }
}
