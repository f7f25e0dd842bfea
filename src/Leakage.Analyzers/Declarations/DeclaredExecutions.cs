using Leakage.Tables;

namespace Leakage.Analyzers.Declarations;

/// <summary>The executions that attributes state: [Execution], and marked methods whose inputs parameter declares a set.</summary>
internal sealed class DeclaredExecutions(ProjectDeclarations declared)
{
    private readonly HashSet<string> names = [];

    public List<ExecutionModel> Read()
    {
        var stated = declared
            .Annotations.Local.Where(annotation => annotation.Kind == AnnotationKind.Execution)
            .SelectMany(annotation => declared.Sites.Try(annotation.Site, () => Of(annotation)) ?? []);
        var overParameters = declared
            .Annotations.Local.Where(annotation => annotation.Kind == AnnotationKind.Participants)
            .GroupBy(annotation => annotation.Owner, Symbols.Comparer)
            .Where(owner =>
                owner.Key is IParameterSymbol { ContainingSymbol: IMethodSymbol method } parameter
                && declared.Methods.OfBody(method)?.Inputs == parameter.Ordinal
            )
            .Select(owner => declared.Sites.Try(owner.First().Site, () => Over(owner.Key!, owner.First().Site)))
            .OfType<ExecutionModel>();
        return [.. stated, .. overParameters];
    }

    private ExecutionModel Over(ISymbol parameter, int site) =>
        declared.Execution(
            parameter.ContainingSymbol.ReportName(),
            site,
            declared
                .Sets.HeldBy(parameter)!
                .Select(set => declared.Whole(new SetUse(set, parameter, null, null, null))),
            parameter,
            []
        );

    private List<ExecutionModel> Of(Annotation annotation)
    {
        if (
            annotation.Arguments
                is not [
                    { Value: string name },
                    { Kind: TypedConstantKind.Array, IsNull: false, Values: { Length: > 0 } listed },
                ]
            || name.Trim().Length == 0
            || listed.Any(set => set.Value is not string)
        )
        {
            throw RefusalException.Invalid(
                "[Execution] needs its own name and then the names of the sets in the sum, such as [Execution(\"2025\", \"stayers\", \"leavers\")]."
            );
        }

        if (!names.Add(name))
        {
            throw RefusalException.Invalid(
                $"Another execution is called '{name}'. Reports and EnsureParticipants need a different name for each."
            );
        }

        var where = annotation.Where();
        string[] groupBy =
        [
            .. annotation.Text("GroupBy")?.Split(',').Select(column => column.Trim().Trim('[', ']')) ?? [],
        ];
        List<SetUse> uses =
        [
            .. listed.Select(set => new SetUse(
                declared.Sets.Named((string)set.Value!),
                null,
                null,
                annotation.Text("Input"),
                annotation.Owner
            )),
        ];
        var cells = uses.SelectMany(use => Cells(use, where, groupBy)).GroupBy(cell => cell.Key).ToList();
        if (cells.Count == 0)
        {
            throw new RefusalException(
                RuleIds.BadFile,
                $"No row of {Words.Names(uses.Select(use => use.Set.Name).Distinct())} meets all of Where, so the execution is empty."
            );
        }

        List<ISymbol> properties = [.. uses.Distinct().SelectMany(use => declared.Sets.RowInputs(use.Set))];
        return
        [
            .. cells.Select(cell =>
                declared.Execution(
                    groupBy.Length == 0 ? name : $"{name}[{cell.First().Label}]",
                    annotation.Site,
                    cell.Select(part => part.Slice),
                    annotation.Owner,
                    properties.Where(property =>
                        cell.Any(part => declared.IsQuantity(property, part.Slice.Inputs.Quantity))
                    )
                )
            ),
        ];
    }

    private IEnumerable<(string Key, string Label, Slice Slice)> Cells(SetUse use, Condition? where, string[] groupBy)
    {
        if (use.Set.Refusal is not null || (where is null && groupBy.Length == 0))
        {
            return [("", "", declared.Whole(use))];
        }

        var roster = use.Set.Roster
            ?? throw RefusalException.Invalid(
                $"Where and GroupBy need a roster, and '{use.Set.Name}' is a counted set."
            );
        List<Column> columns = [.. groupBy.Select(column => roster.File.Read(table => table.Require(column)))];
        if (declared.Files.ChoosingByInput(roster.File, groupBy.Concat(where?.Columns() ?? [])) is { } refusal)
        {
            throw refusal;
        }

        var rows = where is null ? roster.Rows : declared.Files.Filter(roster.Rows, where);
        return rows.GroupBy(columns, declared.Cancellation)
            .Where(cell => roster.Elements(cell) > 0)
            .Select(cell => (cell.CellKey(columns), declared.Files.Label(cell, columns), declared.Whole(use, cell)));
    }
}
