namespace Leakage.Analyzers.Tracing;

/// <summary>The number of elements. A declared count is only a minimum, so only a roster's or a plain list's is known.</summary>
internal static class Counting
{
    public static Value Count(Sequence elements, IOperation operation)
    {
        if (elements.Runs.All(run => run is { Rows: not null, IsFiltered: false }))
        {
            return CountKnown(elements, operation);
        }

        var end = elements.Parts is [PeopleRun { IsDeclared: false, IsWhole: true } all] ? all.To : (Position?)null;
        return new Unknown(new Reason(operation.Syntax, "is a count that is known only at run time", Cure.Ledger), [])
        {
            LengthOf = elements,
            Position = end,
        };
    }

    private static Value CountKnown(Sequence elements, IOperation operation)
    {
        try
        {
            long count = elements.Parts.Sum(part =>
                part is PeopleRun run ? run.Population.Set!.Roster!.Elements(run.Rows!) : 1
            );
            return new Constant((double)count, operation.Type);
        }
        catch (RefusalException missingCount)
        {
            return new Unknown(Reason.Refused(operation, missingCount), []);
        }
    }
}
