using Leakage.Engine;

namespace Leakage.Analyzers.Declarations;

/// <summary>Reads budgets and overlap ranges. All of this project's are checked at once, whether or not anything falls under them.</summary>
internal sealed class Policies
{
    private readonly Annotations annotations;
    private readonly Dictionary<Annotation, object?> read = [];

    public Policies(Annotations annotations, Sites sites)
    {
        this.annotations = annotations;
        foreach (
            var annotation in annotations
                .Local.Concat(annotations.Foreign)
                .Where(annotation => annotation.Kind is AnnotationKind.LossBudget or AnnotationKind.OverlapRange)
        )
        {
            read[annotation] =
                annotation.Kind == AnnotationKind.LossBudget
                    ? sites.Try(annotation.Site, () => ReadBudget(annotation)) ?? BudgetModel.Invalid
                    : sites.Try(annotation.Site, () => ReadRange(annotation));
        }
    }

    public EquatableArray<BudgetModel> Budgets(IEnumerable<ISymbol> scopes) => In<BudgetModel>(scopes);

    public EquatableArray<RangeModel> Ranges(IEnumerable<ISymbol> scopes) => In<RangeModel>(scopes);

    private static BudgetModel ReadBudget(Annotation annotation)
    {
        _ = annotation.Arguments;
        var budget = new BudgetModel(
            annotation.Number("Bits"),
            annotation.Number("Percent"),
            (LossMetric)(int)(annotation.Number("Metric") ?? 0),
            (int)(annotation.Number("Targets") ?? 1),
            (int)(annotation.Number("Colluders") ?? 0)
        );
        EngineArguments.Check(() =>
            (
                new Attack(budget.Metric, budget.Targets, budget.Colluders),
                Budget.Bits(budget.Bits ?? 0),
                Budget.Percent(budget.Percent ?? 0)
            )
        );
        return budget.IsValid ? budget : throw RefusalException.Invalid("[LossBudget] needs Bits, Percent or both.");
    }

    private static RangeModel ReadRange(Annotation annotation) =>
        annotation.Arguments is [{ Value: double min }, { Value: double max }] && min >= 0 && max >= min && max <= 1
            ? new RangeModel(annotation.Site, min, max)
            : throw RefusalException.Invalid(
                "[OverlapRange] takes two fractions from 0 to 1, the lesser first, such as (0.4, 0.6)."
            );

    private EquatableArray<T> In<T>(IEnumerable<ISymbol> scopes) =>
        [
            .. scopes
                .SelectMany(annotations.On)
                .Select(annotation => read.TryGetValue(annotation, out object? policy) ? policy : null)
                .OfType<T>()
                .Distinct(),
        ];
}
