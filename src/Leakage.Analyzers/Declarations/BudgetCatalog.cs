using Leakage.Engine;

namespace Leakage.Analyzers.Declarations;

/// <summary>Reads budgets and overlap ranges. All are checked at once, whether or not anything falls under them.</summary>
internal sealed class BudgetCatalog
{
    private readonly Annotations annotations;
    private readonly Dictionary<Annotation, BudgetModel> budgets = [];
    private readonly Dictionary<Annotation, RangeModel> ranges = [];
    private readonly Dictionary<ISymbol, List<ISymbol>> inherited = new(Symbols.Comparer);
    private readonly HashSet<Annotation> governing = [];

    public BudgetCatalog(Annotations annotations, Sites sites)
    {
        this.annotations = annotations;
        foreach (var annotation in annotations.All)
        {
            if (annotation.Kind == AnnotationKind.LossBudget)
            {
                budgets[annotation] = sites.Try(annotation.Site, () => ReadBudget(annotation)) ?? BudgetModel.Invalid;
            }
            else if (
                annotation.Kind == AnnotationKind.OverlapRange
                && sites.Try(annotation.Site, () => ReadRange(annotation)) is { } range
            )
            {
                ranges[annotation] = range;
            }
        }
    }

    /// <summary>Those on the scopes, and on the types and members that the scopes inherit from.</summary>
    public EquatableArray<BudgetModel> BudgetsOn(IEnumerable<ISymbol> scopes) =>
        budgets.Count == 0 ? [] : On(scopes.SelectMany(WithInherited), budgets);

    /// <summary>As <see cref="BudgetsOn"/>, and notes that they govern an execution.</summary>
    public EquatableArray<BudgetModel> Governing(IReadOnlyList<ISymbol> scopes)
    {
        governing.UnionWith(scopes.SelectMany(WithInherited).SelectMany(annotations.On));
        return BudgetsOn(scopes);
    }

    public bool Governs(Annotation budget) => governing.Contains(budget);

    public EquatableArray<RangeModel> RangesOn(IEnumerable<ISymbol> scopes) => On(scopes, ranges);

    private static BudgetModel ReadBudget(Annotation annotation)
    {
        annotation.RequireCompiles();
        var budget = new BudgetModel(
            annotation.Number("Bits"),
            annotation.Number("Percent"),
            (LossMetric)(int)(annotation.Number("Metric") ?? 0),
            (int)(annotation.Number("Targets") ?? 1),
            (int)(annotation.Number("Colluders") ?? 0)
        );
        EngineArguments.Check(() => new Attack(budget.Metric, budget.Targets, budget.Colluders));
        EngineArguments.Check(() => Budget.Bits(budget.Bits ?? 0));
        EngineArguments.Check(() => Budget.Percent(budget.Percent ?? 0));
        if (!budget.IsValid)
        {
            throw RefusalException.Invalid("[LossBudget] needs Bits, Percent or both.");
        }

        return budget;
    }

    private static RangeModel ReadRange(Annotation annotation)
    {
        if (
            annotation.ConstructorArguments() is [{ Value: double min }, { Value: double max }]
            && min >= 0
            && min <= max
            && max <= 1
        )
        {
            return new RangeModel(annotation.Site, min, max);
        }

        throw RefusalException.Invalid(
            "[OverlapRange] takes two fractions from 0 to 1, the lesser first, such as (0.4, 0.6)."
        );
    }

    private List<ISymbol> WithInherited(ISymbol scope) => inherited.GetOrAdd(scope, () =>
        {
            IEnumerable<ISymbol> ancestors = scope is INamedTypeSymbol type
                ? SetCatalog.Lineage(type)
                : scope.InheritedDeclarations();
            return [.. ancestors.Where(ancestor => !ancestor.IsFramework()).Prepend(scope).Distinct(Symbols.Comparer)];
        });

    private EquatableArray<T> On<T>(IEnumerable<ISymbol> scopes, Dictionary<Annotation, T> models) =>
        [
            .. scopes
                .SelectMany(annotations.On)
                .Where(models.ContainsKey)
                .Select(annotation => models[annotation])
                .Distinct(),
        ];
}
