namespace Leakage.Analyzers.Declarations;

/// <summary>Reads this project's [GeneratedPolicy] methods: the nearest input of each, and every budget around it.</summary>
internal sealed class PolicyCatalog
{
    private const int MaxQuantityLength = 1_000;

    private readonly Dictionary<ISymbol, PolicyMethod> bySymbol = new(Symbols.Comparer);
    private readonly List<PolicyMethod> methods = [];
    private readonly InputCatalog inputs;
    private readonly BudgetCatalog budgets;
    private readonly Sites sites;

    public PolicyCatalog(
        Annotations annotations,
        InputCatalog inputs,
        BudgetCatalog budgets,
        Sites sites,
        CancellationToken cancellation
    )
    {
        this.inputs = inputs;
        this.budgets = budgets;
        this.sites = sites;
        var marks = annotations.Local.Where(annotation => annotation.Kind == AnnotationKind.GeneratedPolicy);
        foreach (var annotation in marks.Where(annotation => !bySymbol.ContainsKey(annotation.Owner)))
        {
            if (sites.Try(annotation.Site, () => PolicyMethod.Of(annotation.Owner, cancellation)) is { } method)
            {
                methods.Add(method with { Policy = sites.Try(annotation.Site, () => ReadPolicy(annotation)) });
                bySymbol.Add(annotation.Owner, methods[methods.Count - 1]);
            }
        }
    }

    /// <summary>In source order.</summary>
    public IReadOnlyList<PolicyMethod> Methods => methods;

    /// <summary>Every budget on a scope around one of these governs a policy.</summary>
    public IEnumerable<ISymbol> MethodSymbols => bySymbol.Keys;

    public bool IsGenerated(ISymbol method) => bySymbol.Count > 0 && bySymbol.ContainsKey(method.Canonical());

    /// <summary>Null for any other method, and for one that is invalid.</summary>
    public PolicyModel? PolicyOf(ISymbol method) =>
        bySymbol.TryGetValue(method.Canonical(), out var found) ? found.Policy : null;

    private static string ReadQuantity(Annotation annotation)
    {
        annotation.RequireCompiles();
        string quantity = annotation.DeclaredName ?? "";
        if (quantity.Length is 0 or > MaxQuantityLength || quantity != quantity.Trim() || quantity.Contains('\0'))
        {
            throw RefusalException.Invalid(
                "[GeneratedPolicy] takes the name of a quantity, such as \"salary\", with no space at either end."
            );
        }

        return quantity;
    }

    /// <summary>A ledger knows no sets and no roster's columns.</summary>
    private static bool IsForEverybody(InputDeclaration declaration) => declaration is { For: null, Where: null };

    private static bool IsNamed(InputDeclaration declaration, string quantity) =>
        string.Equals(declaration.Name, quantity, StringComparison.OrdinalIgnoreCase);

    private PolicyModel ReadPolicy(Annotation annotation)
    {
        string quantity = ReadQuantity(annotation);
        var input = NearestInput(annotation.Owner, quantity).Input ?? throw RefusalException.Reported();
        if (input.IsEmpirical)
        {
            throw RefusalException.Invalid(
                $"The policy for '{quantity}' would copy a sample's values into the program. "
                    + "Declare a distribution that fits them, or make the Policy at run time with Input.Categorical."
            );
        }

        var around = budgets.BudgetsOn(annotation.Owner.Scopes());
        if (around.Count == 0)
        {
            throw RefusalException.Invalid(
                $"The policy for '{quantity}' has no budget. Add [LossBudget] to the method, the type or the assembly."
            );
        }

        if (!around.All(budget => budget.IsValid))
        {
            throw RefusalException.Reported();
        }

        var policy = new PolicyModel(quantity, input, around, annotation.Reveals());
        if (policy.Reveals == Revealed.Histogram && !input.ToInput().IsDiscrete)
        {
            throw RefusalException.Invalid(
                $"The policy for '{quantity}' reveals a histogram of a continuous input, which shows every value. Declare a discrete input."
            );
        }

        CheckPercentages(policy, annotation.Site);
        return policy;
    }

    /// <summary>In one scope, a declaration of the quantity's own name comes before one with no name.</summary>
    private InputDeclaration NearestInput(ISymbol method, string quantity)
    {
        if (inputs.In(method).Any(own => !IsForEverybody(own) || (own.Name is not null && !IsNamed(own, quantity))))
        {
            throw RefusalException.Invalid(
                $"The policy for '{quantity}' has one distribution for everybody, so a [PrivateInput] on its method takes no For, no Where and no other Name."
            );
        }

        foreach (var scope in method.Scopes())
        {
            var here = inputs.In(scope).Where(IsForEverybody).ToList();
            var nearest = here.Find(input => IsNamed(input, quantity)) ?? here.Find(input => input.Name is null);
            if (nearest is not null)
            {
                return nearest;
            }
        }

        throw RefusalException.Invalid(
            $"The policy for '{quantity}' has no distribution. Add [PrivateInput] to the method, the type or the assembly, with that Name or with none."
        );
    }

    private void CheckPercentages(PolicyModel policy, int site)
    {
        var input = policy.Input.ToInput();
        var percentages = policy.Budgets.Where(budget => budget.Percent is not null).ToList();
        if (percentages.Exists(budget => input.PriorBits(budget.Metric) <= 0))
        {
            throw RefusalException.Invalid(
                $"A budget in Percent needs a positive prior, and '{policy.Quantity}' has none. Give a finer Resolution, or the budget in Bits."
            );
        }

        if (percentages.Count > 0 && !input.IsDiscrete && policy.Input.Resolution is null)
        {
            string message =
                $"A budget in Percent depends on the unit of '{policy.Quantity}'. "
                + "Add Resolution to its [PrivateInput], or give the budget in Bits.";
            sites.Report(
                new Finding(RuleIds.NoResolution, site, message)
                {
                    Edits = [.. policy.Input.Sites.Select(own => (own, 0L))],
                }
            );
        }
    }
}
