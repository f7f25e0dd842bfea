using Leakage.Tables;

namespace Leakage.Analyzers.Declarations;

/// <summary>The executions that attributes state: [Execution], and marked methods whose inputs parameter declares a set.</summary>
internal sealed class DeclaredExecutions(ProjectDeclarations declared)
{
    private readonly HashSet<string> takenNames = [];

    public List<ExecutionModel> Read()
    {
        var executions = new List<ExecutionModel>();
        var local = declared.Annotations.Local;
        foreach (var annotation in local.Where(annotation => annotation.Kind == AnnotationKind.Execution))
        {
            executions.AddRange(declared.Sites.Try(annotation.Site, () => ReadAttribute(annotation)) ?? []);
        }

        var onInputs = local.Where(annotation =>
            annotation.Kind == AnnotationKind.Participants && IsInputsParameter(annotation.Owner)
        );
        foreach (var onOneParameter in onInputs.GroupBy(annotation => annotation.Owner, Symbols.Comparer))
        {
            var first = onOneParameter.First();
            if (declared.Sites.Try(first.Site, () => OverParameter(first.Owner, first.Site)) is { } execution)
            {
                executions.Add(execution);
            }
        }

        return executions;
    }

    private static (string Name, List<string> SetNames) ReadNames(Annotation annotation)
    {
        if (
            annotation.ConstructorArguments()
            is [{ Value: string name }, { Kind: TypedConstantKind.Array, IsNull: false } listed]
        )
        {
            List<string> setNames = [.. listed.Values.Select(item => item.Value).OfType<string>()];
            if (!string.IsNullOrWhiteSpace(name) && setNames.Count > 0 && setNames.Count == listed.Values.Length)
            {
                return (name, setNames);
            }
        }

        throw RefusalException.Invalid(
            "[Execution] needs its own name and then the names of the sets in the sum, "
                + "such as [Execution(\"2025\", \"stayers\", \"leavers\")]."
        );
    }

    private static string[] ReadGroupBy(Annotation annotation)
    {
        string[] columns = annotation.Text("GroupBy")?.Split(',') ?? [];
        return [.. columns.Select(column => column.Trim().Trim('[', ']'))];
    }

    private bool IsInputsParameter(ISymbol symbol) =>
        symbol is IParameterSymbol { ContainingSymbol: IMethodSymbol method } parameter
        && declared.Methods.OfBody(method)?.Inputs == parameter.Ordinal;

    private ExecutionModel OverParameter(ISymbol parameter, int site)
    {
        var slices = declared
            .Sets.HeldBy(parameter)!
            .Select(set => declared.SliceOf(new SetUse(set) { Holder = parameter }));
        var method = (IMethodSymbol)parameter.ContainingSymbol;
        var mark = declared.Methods.OfBody(method)!;
        var noise = declared.Noises.Of(method) ?? declared.Noises.Nearest(method.Scopes());
        return declared.CreateExecution(method.ReportName(), site, slices, [.. parameter.Scopes()]) with
        {
            Output = new OutputModel(mark.Reveals, noise, IsAverage: mark.Kind == AnnotationKind.SecureAverage),
        };
    }

    /// <summary>One execution, or with GroupBy one for each cell.</summary>
    private List<ExecutionModel> ReadAttribute(Annotation annotation)
    {
        var (name, setNames) = ReadNames(annotation);
        if (!takenNames.Add(name))
        {
            throw RefusalException.Invalid(
                $"Another execution is called '{name}'. Reports and EnsureParticipants need a different name for each."
            );
        }

        var output = new OutputModel(annotation.Reveals(), declared.Noises.Nearest(annotation.Owner.Scopes()));
        var where = annotation.Where();
        string[] groupBy = ReadGroupBy(annotation);
        List<SetUse> uses = [.. setNames.Select(setName => UseOf(setName, annotation))];
        var cells = uses.SelectMany(use => CellParts(use, where, groupBy)).GroupBy(part => part.CellKey).ToList();
        if (cells.Count == 0)
        {
            throw new RefusalException(
                RuleIds.BadFile,
                $"No row of {Words.Names(setNames.Distinct())} meets all of Where, so the execution is empty."
            );
        }

        List<ISymbol> rowInputs = [.. uses.Distinct().SelectMany(use => declared.Sets.RowInputs(use.Set))];
        var executions = new List<ExecutionModel>();
        foreach (var cell in cells)
        {
            string cellName = groupBy.Length == 0 ? name : $"{name}[{cell.First().Label}]";
            List<Slice> slices = [.. cell.Select(part => part.Slice)];
            var summedInputs = rowInputs.Where(property =>
                slices.Exists(slice => HoldsQuantity(property, slice.Inputs.Quantity))
            );
            var execution = declared.CreateExecution(
                cellName,
                annotation.Site,
                slices,
                [.. annotation.Owner.Scopes(), .. summedInputs]
            );
            executions.Add(
                execution with
                {
                    Output = output,
                    IsDeclaredCell = groupBy.Length > 0,
                    IsPublished = annotation.Flag("Published"),
                    IsRevealedElsewhere = annotation.Owner is ITypeSymbol or IAssemblySymbol or IModuleSymbol,
                }
            );
        }

        return WithheldCells.Remaining(executions, annotation, declared.Sets);
    }

    private SetUse UseOf(string setName, Annotation annotation) =>
        new(declared.Sets.Named(setName)) { Quantity = annotation.Text("Input"), Scope = annotation.Owner };

    private bool HoldsQuantity(ISymbol rowProperty, string quantity) =>
        declared
            .Annotations.On(rowProperty, AnnotationKind.PrivateInput)
            .Select(input => input.Text("Name") ?? rowProperty.Name)
            .Contains(quantity, StringComparer.OrdinalIgnoreCase);

    private IEnumerable<CellPart> CellParts(SetUse use, Condition? where, string[] groupBy)
    {
        bool takesWholeSet = where is null && groupBy.Length == 0;
        if (takesWholeSet || use.Set.Refusal is not null)
        {
            return [new CellPart(CellKey: "", Label: "", declared.SliceOf(use))];
        }

        if (use.Set.Roster is not { } roster)
        {
            throw RefusalException.Invalid($"Where and GroupBy need a roster, and '{use.Set.Name}' is a counted set.");
        }

        List<Column> columns = [.. groupBy.Select(column => roster.File.Read(table => table.Require(column)))];
        if (declared.Files.RefuseChoiceByInput(roster.File, groupBy.Concat(where?.Columns() ?? [])) is { } refusal)
        {
            throw refusal;
        }

        var rows = where is null ? roster.Rows : declared.Files.Filter(roster.Rows, where);
        return rows.GroupBy(columns, declared.Cancellation)
            .Where(cell => roster.Elements(cell) > 0)
            .Select(cell => new CellPart(
                cell.CellKey(columns),
                declared.Files.Label(cell, columns),
                declared.SliceOf(use, cell)
            ));
    }

    /// <summary>What one set gives to one cell. Parts of several sets with the same key are one execution.</summary>
    private sealed record CellPart(string CellKey, string Label, Slice Slice);
}
