using Leakage.Analyzers.Declarations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Makes executions of the sums that were traced.</summary>
internal sealed class ExecutionBuilder(ProjectDeclarations declared)
{
    /// <summary>Where budgets for a sum can stand, besides the scopes around the call.</summary>
    public static IEnumerable<ISymbol> FurtherScopes(SumObservation sum)
    {
        var marked = sum
            .Implementations.Append(sum.Method)
            .Append(sum.Mark.Method)
            .SelectMany(Symbols.Scopes)
            .Where(scope => scope is not IAssemblySymbol);
        var properties = sum.People.Select(run => (run.Element as Secret)?.Property).OfType<ISymbol>();
        return marked.Concat(properties).Concat(sum.Context.Scopes);
    }

    public static void NoteExactCounts(SumObservation sum)
    {
        foreach (var exact in sum.Dependencies.OfType<ExactCount>())
        {
            exact.Set.IsSliced = true;
        }
    }

    /// <exception cref="RefusalException">A set has no distribution.</exception>
    public Slice SliceOf(PeopleRun run, ISymbol? scope)
    {
        var input = (Secret)run.Element;
        var use = new SetUse(run.Population.Set!)
        {
            Holder = run.Holder,
            Property = input.Property,
            Scope = scope,
        };
        return declared.SliceOf(use, run.Rows) with
        {
            Start = run.From.Offset,
            Count = run.To.Offset - run.From.Offset,
            Weight = input.Weight,
        };
    }

    /// <summary>The distributions of a call's inputs; none unless they are all known.</summary>
    public List<InputModel> InputsOf(SumObservation sum)
    {
        if (!sum.People.All(run => run is { IsDeclared: true, Element: Secret }))
        {
            return [];
        }

        try
        {
            return [.. sum.People.SelectMany(run => SliceOf(run, sum.Scope).Inputs.Cases).Select(own => own.Input)];
        }
        catch (RefusalException)
        {
            return [];
        }
    }

    /// <summary>One for each different sum that a call reveals. A refusal is reported at the call.</summary>
    /// <param name="sums">What was observed at one call, with nothing in the way.</param>
    public List<LocalExecution> Build(IReadOnlyList<SumObservation> sums)
    {
        int site = declared.Sites.Of(sums[0].Operation.Syntax);
        var judged = new List<JudgedSum>();
        foreach (var sum in sums.Where(sum => sum.People.Count > 0))
        {
            if (
                declared.Sites.Try(site, () =>
                    new JudgedSum(
                        sum,
                        SuffixOf(sum, withArguments: false),
                        [.. sum.People.Select(run => SliceOf(run, sum.Scope))]
                    )
                ) is
                { } one
            )
            {
                NoteExactCounts(sum);
                judged.Add(one);
            }
        }

        var different = judged.GroupBy(one => (one.Suffix, one.Slices)).ToList();
        if (different.Count > Limits.ExecutionsPerSite)
        {
            declared.Sites.Report(
                new Finding(
                    RuleIds.Limit,
                    site,
                    Limits.Exceeded("This call stands for too many executions", Limits.ExecutionsPerSite).Message
                )
            );
            return [];
        }

        var bySuffix = different.ToLookup(same => same.Key.Suffix);
        return
        [
            .. different.Select(same =>
                Create([.. same], site, needsArguments: bySuffix[same.Key.Suffix].Skip(1).Any())
            ),
        ];
    }

    public string NameOf(SumObservation sum) => sum.Scope?.ReportName() + SuffixOf(sum, withArguments: false);

    /// <summary>An execution that is also held to the budgets on the paths to these calls.</summary>
    public LocalExecution WithPaths(ExecutionModel model, IReadOnlyList<SumObservation> sums)
    {
        var budgets = declared.Budgets.Governing([.. sums.SelectMany(FurtherScopes).Distinct(Symbols.Comparer)]);
        return new LocalExecution(
            model with
            {
                Budgets = [.. model.Budgets.Union(budgets)],
            },
            [.. sums.Select(sum => sum.Context)]
        );
    }

    private string SuffixOf(SumObservation sum, bool withArguments)
    {
        var labels = sum.Dependencies.OfType<Label>().Where(label => withArguments || label.Kind != LabelKind.Argument);

        // An argument that is handed on is one value under several names, and a loop's value has its name already.
        return ExecutionNames.Suffix(
            labels.Where(label =>
                label.Kind != LabelKind.Argument
                || labels.First(other => ReferenceEquals(other.Value, label.Value)) == label
            ),
            declared.Files
        );
    }

    private LocalExecution Create(List<JudgedSum> same, int site, bool needsArguments)
    {
        var sum = same[0].Sum;
        string name = sum.Scope?.ReportName() + SuffixOf(sum, needsArguments);
        var properties = sum.People.Select(run => ((Secret)run.Element).Property).OfType<ISymbol>();
        var model = declared.CreateExecution(
            name,
            site,
            same[0].Slices,
            [.. sum.Scope.Scopes(), .. properties, sum.Mark.Method]
        );
        var sums = same.ConvertAll(one => one.Sum);
        return WithPaths(model with { Output = new TracedOutputs(declared).Of(sums) }, sums);
    }

    private sealed record JudgedSum(SumObservation Sum, string Suffix, EquatableArray<Slice> Slices);
}
