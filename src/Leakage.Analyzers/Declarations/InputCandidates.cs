namespace Leakage.Analyzers.Declarations;

/// <summary>A declaration that could apply to a sum, with the name of its quantity there.</summary>
/// <param name="Quantity">The declared name, or the default.</param>
/// <param name="Declaration">The attributes.</param>
/// <param name="NamedBy">As in <see cref="InputPlan"/>.</param>
internal sealed record InputCandidate(string Quantity, InputDeclaration Declaration, string NamedBy)
{
    public const string DefaultQuantity = "input";

    public bool IsOf(string quantity) => string.Equals(Quantity, quantity, StringComparison.OrdinalIgnoreCase);
}

/// <summary>Lists the declarations that could give a set's distribution, in the order that docs/attributes.md states.</summary>
internal sealed class InputCandidates(InputCatalog inputs, SetCatalog sets)
{
    /// <summary>Scope by scope, nearest first. No level is empty.</summary>
    public List<List<InputCandidate>> ByNearness(SetUse use) =>
        [.. Levels(use).Select(level => level.ToList()).Where(level => level.Count > 0)];

    /// <summary>The root of a row's class, so that inherited properties count as its own.</summary>
    public static string RowTypeName(ISymbol property)
    {
        var type = property.ContainingType;
        while (type.BaseType is { } parent && !parent.IsFramework())
        {
            type = parent;
        }

        return type.Name;
    }

    private static bool Applies(InputDeclaration declaration, DeclaredSet set)
    {
        bool isForThisSet = declaration.For is null || (set.IsNamed && declaration.For == set.Name);
        return isForThisSet && (declaration.Where is null || set.Roster is not null);
    }

    private static InputCandidate Recorded(InputPlan plan)
    {
        var declaration = new InputDeclaration(
            plan.Quantity,
            For: null,
            Where: null,
            plan.Cases[0].Input,
            Finding.NoSite
        );
        return new InputCandidate(plan.Quantity, declaration, plan.NamedBy);
    }

    private IEnumerable<IEnumerable<InputCandidate>> Levels(SetUse use)
    {
        var set = use.Set;
        List<ISymbol> holders = use.Holder is null ? set.Holders : [use.Holder];
        List<ISymbol> aroundDeclaration = [.. set.Declarers.SelectMany(Symbols.Scopes)];

        if (use.Property is not null)
        {
            yield return OnRowProperty(use.Property, set);
        }

        yield return holders.SelectMany(holder => OnScope(holder, set));
        yield return set.RecordedInputs.Select(Recorded);

        foreach (var scope in aroundDeclaration.Where(scope => scope is not IAssemblySymbol))
        {
            // Another member that holds the set may hold another quantity of it.
            bool isMember = scope.ValueType() is not null;
            yield return OnScope(scope, set).Where(candidate => !isMember || candidate.Declaration.Name is null);
        }

        // For names its set from any type or method.
        foreach (var scope in inputs.Scopes.Where(scope => scope is not IAssemblySymbol && scope.ValueType() is null))
        {
            yield return OnScope(scope, set).Where(candidate => candidate.Declaration.For is not null);
        }

        var aroundUse = holders.Append(use.Scope).SelectMany(Symbols.Scopes);
        foreach (var scope in aroundDeclaration.OfType<IAssemblySymbol>().Concat(aroundUse))
        {
            yield return OnScope(scope, set);
        }

        if (use.Property is null)
        {
            yield return sets.RowInputs(set).SelectMany(property => OnRowProperty(property, set));
        }
    }

    private IEnumerable<InputCandidate> OnScope(ISymbol scope, DeclaredSet set) =>
        Candidates(scope, set, InputCandidate.DefaultQuantity, InputPlan.NamedByDefault);

    private IEnumerable<InputCandidate> OnRowProperty(ISymbol property, DeclaredSet set) =>
        Candidates(property, set, property.Name, RowTypeName(property));

    private IEnumerable<InputCandidate> Candidates(ISymbol scope, DeclaredSet set, string defaultName, string namedBy)
    {
        foreach (var declaration in inputs.In(scope).Where(declaration => Applies(declaration, set)))
        {
            yield return declaration.Name is { } name
                ? new InputCandidate(name, declaration, NamedBy: "")
                : new InputCandidate(defaultName, declaration, namedBy);
        }
    }
}
