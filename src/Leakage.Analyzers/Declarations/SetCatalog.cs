namespace Leakage.Analyzers.Declarations;

/// <summary>Every set that this project can see, and the members that hold them. <see cref="SetReader"/> fills it.</summary>
internal sealed class SetCatalog(Annotations annotations)
{
    private readonly Dictionary<string, DeclaredSet> byId = [];
    private readonly List<DeclaredSet> sets = [];
    private readonly Dictionary<ISymbol, List<DeclaredSet>> byHolder = new(Symbols.Comparer);
    private readonly Dictionary<ISymbol, ISymbol?> inheritedHolders = new(Symbols.Comparer);
    private readonly HashSet<string> inheritableNames = [];

    public IReadOnlyList<DeclaredSet> All => sets;

    public IReadOnlyCollection<ISymbol> Holders => byHolder.Keys;

    /// <summary>The type of a holder's elements, or of its one value, with all its base types and interfaces.</summary>
    public static IEnumerable<ITypeSymbol> RowTypesOf(ISymbol holder) =>
        Lineage(holder.HeldType().ElementType() ?? holder.HeldType());

    /// <summary>A type with all its base types and interfaces.</summary>
    public static IEnumerable<ITypeSymbol> Lineage(ITypeSymbol? row)
    {
        for (var type = row.WithoutNullable(); type is not null; type = type.BaseType)
        {
            var constraints = (type as ITypeParameterSymbol)?.ConstraintTypes.AsEnumerable() ?? [];
            foreach (var part in type.AllInterfaces.Append(type).Concat(constraints))
            {
                yield return part.OriginalDefinition;
            }
        }
    }

    /// <summary>The members of a set's row type that are private inputs.</summary>
    public IEnumerable<ISymbol> RowInputs(DeclaredSet set)
    {
        var rowTypes = set.Holders.SelectMany(RowTypesOf).OfType<INamedTypeSymbol>().Where(type => !type.IsFramework());
        var members = rowTypes
            .SelectMany(type => type.GetMembers())
            .Select(Symbols.Canonical)
            .Distinct(Symbols.Comparer);
        return members.Where(member =>
            member.ValueType() is not null && annotations.Has(member, AnnotationKind.PrivateInput)
        );
    }

    /// <summary>Null for a member that holds none.</summary>
    public IReadOnlyList<DeclaredSet>? HeldBy(ISymbol member) =>
        byHolder.TryGetValue(member.Canonical(), out var held) ? held : null;

    /// <summary>The symbol itself if it holds a set, or else the one that it overrides or implements; null if neither does.</summary>
    public ISymbol? HolderFor(ISymbol member)
    {
        if (byHolder.Count == 0 || member is ILocalSymbol)
        {
            return null;
        }

        var own = member.Canonical();
        if (byHolder.ContainsKey(own))
        {
            return own;
        }

        // An override's parameter can have another name, but its method cannot.
        string name = (own is IParameterSymbol ? own.ContainingSymbol : own).Name;
        bool mayInherit = inheritableNames.Contains(name.Substring(name.LastIndexOf('.') + 1));
        return mayInherit
            ? inheritedHolders.GetOrAdd(own, () => own.InheritedDeclarations().FirstOrDefault(byHolder.ContainsKey))
            : null;
    }

    /// <summary>The holders that a call of this method gives their values.</summary>
    public IEnumerable<ISymbol> HoldersFilledBy(IMethodSymbol method) =>
        method.Parameters.Append(ReceiverOf(method)).OfType<ISymbol>().Select(HolderFor).OfType<ISymbol>();

    /// <summary>The receiver of an extension block's method, which is a parameter of the block.</summary>
    public static IParameterSymbol? ReceiverOf(IMethodSymbol method)
    {
        if (method.IsStatic || !MarkReader.IsInExtensionBlock(method))
        {
            return null;
        }

        // The oldest supported compiler has no such property, and no such blocks either.
        return typeof(INamedTypeSymbol)
                .GetProperty("ExtensionParameter")
                ?.GetValue(method.ContainingType.OriginalDefinition) as IParameterSymbol;
    }

    public bool HasNamed(string name) => byId.ContainsKey(DeclaredSet.NamedId(name));

    public DeclaredSet Named(string name)
    {
        if (byId.TryGetValue(DeclaredSet.NamedId(name), out var set))
        {
            return set;
        }

        string suggestion = Words.Suggestion(name, [.. sets.Where(other => other.IsNamed).Select(other => other.Name)]);
        throw RefusalException.Invalid(
            $"No set is called '{name}'.{suggestion} A named set is declared like [Participants(\"{name}\", 25)]."
        );
    }

    public DeclaredSet GetOrAdd(string id, string name)
    {
        if (!byId.TryGetValue(id, out var set))
        {
            set = new DeclaredSet(id, name);
            byId[id] = set;
            sets.Add(set);
        }

        return set;
    }

    public DeclaredSet GetOrAddNamed(string name) => GetOrAdd(DeclaredSet.NamedId(name), name);

    /// <summary>Its id is what another assembly will work out for the same member. Members that it cannot see go by their order.</summary>
    public DeclaredSet GetOrAddUnnamed(ISymbol member)
    {
        var owner = member is IParameterSymbol ? member.ContainingSymbol : member;
        bool isLocal = owner.ContainingSymbol is not INamedTypeSymbol;
        bool isFileLocal = owner.Scopes().Any(scope => scope is INamedTypeSymbol { IsFileLocal: true });
        string? ownerId =
            isLocal || isFileLocal ? "#" + Words.Count(byHolder.Count) : owner.GetDocumentationCommentId();
        return GetOrAdd($"{member.ContainingAssembly.Name} {ownerId} {member.Name}", member.ReportName());
    }

    public void AddHolder(ISymbol holder, DeclaredSet set)
    {
        byHolder[holder] = [.. HeldBy(holder) ?? [], set];
        set.Holders.Add(holder);
        inheritableNames.Add((holder is IParameterSymbol ? holder.ContainingSymbol : holder).Name);
    }
}
