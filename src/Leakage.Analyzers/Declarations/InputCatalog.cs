namespace Leakage.Analyzers.Declarations;

/// <summary>Reads every [PrivateInput], whether or not a sum uses it.</summary>
internal sealed class InputCatalog
{
    private readonly Dictionary<ISymbol, List<InputDeclaration>> byScope = new(Symbols.Comparer);
    private readonly SetCatalog sets;
    private readonly DataFiles files;
    private readonly Sites sites;

    public InputCatalog(Annotations annotations, SetCatalog sets, DataFiles files, Sites sites)
    {
        this.sets = sets;
        this.files = files;
        this.sites = sites;

        var inputs = annotations.All.Where(annotation => annotation.Kind == AnnotationKind.PrivateInput);
        foreach (var inOneScope in inputs.GroupBy(annotation => annotation.Owner, Symbols.Comparer))
        {
            var scope = inOneScope.First().Owner;
            byScope[scope] = ReadScope(inOneScope);
            MarkQuantities(scope);
        }
    }

    public IEnumerable<ISymbol> Scopes => byScope.Keys;

    public IReadOnlyList<InputDeclaration> In(ISymbol scope) =>
        byScope.TryGetValue(scope.Canonical(), out var found) ? found : [];

    /// <summary>Attributes that apply to the same people and quantity are the parts of one mixture.</summary>
    private static (bool IsInvalid, string? Name, string? For, string? Where) MixtureKey(InputDeclaration? target) =>
        (target is null, target?.Name?.ToUpperInvariant(), target?.For, target?.Where?.Key);

    private List<InputDeclaration> ReadScope(IEnumerable<Annotation> annotations)
    {
        var targets = annotations.Select(annotation =>
            (Annotation: annotation, Target: sites.Try(annotation.Site, () => ReadTarget(annotation)))
        );
        var mixtures = targets.GroupBy(part => MixtureKey(part.Target)).ToList();
        return
        [
            .. mixtures.Select(parts => ReadMixture(parts.First().Target, [.. parts.Select(part => part.Annotation)])),
        ];
    }

    /// <summary>What an attribute applies to, as a declaration that has no distribution yet.</summary>
    private InputDeclaration ReadTarget(Annotation annotation)
    {
        annotation.RequireCompiles();
        var target = new InputDeclaration(
            annotation.Text("Name"),
            annotation.Text("For"),
            annotation.Where(),
            Input: null,
            annotation.Site
        );
        if (annotation.IsForeign)
        {
            return target;
        }

        IReadOnlyList<DeclaredSet> reached = target.For is { } setName
            ? [sets.Named(setName)]
            : sets.HeldBy(annotation.Owner) ?? sets.All;
        if (target.Where is not null && reached.All(set => set.IsCounted))
        {
            throw RefusalException.Invalid(
                "Where picks rows of a roster, and this declaration reaches no set that has one."
            );
        }

        return target;
    }

    private InputDeclaration ReadMixture(InputDeclaration? target, List<Annotation> parts)
    {
        var last = parts[parts.Count - 1];
        if (target is null)
        {
            return new InputDeclaration(Name: null, For: null, Where: null, Input: null, last.Site);
        }

        // A sample stays in the project that has its file.
        bool isForeignSample = last.IsForeign && parts.Exists(part => part.Has("File"));
        return isForeignSample
            ? target
            : target with
            {
                Input = sites.Try(last.Site, () => InputReader.Read(parts, files)),
            };
    }

    /// <summary>A roster's column that has a quantity's name holds private values.</summary>
    private void MarkQuantities(ISymbol scope)
    {
        bool isRowProperty = scope is IPropertySymbol or IFieldSymbol && sets.HeldBy(scope) is null;
        string? defaultName = isRowProperty ? scope.Name : null;
        foreach (var declaration in byScope[scope])
        {
            if ((declaration.Name ?? defaultName) is { } name)
            {
                files.MarkQuantity(name);
            }
        }
    }
}
