using Leakage.Studies.Records;

namespace Leakage.Analyzers.Declarations;

/// <summary>Every set that this project can see, and the members that hold them.</summary>
internal sealed class SetCatalog
{
    private readonly Dictionary<string, DeclaredSet> byId = [];
    private readonly List<DeclaredSet> sets = [];
    private readonly Dictionary<ISymbol, List<DeclaredSet>> held = new(Symbols.Comparer);
    private readonly HashSet<ISymbol> rowTypes = new(Symbols.Comparer);
    private readonly Annotations annotations;
    private readonly RosterReader rosters;

    public SetCatalog(Annotations annotations, IEnumerable<AssemblyRecord> records, DataFiles files, Sites sites)
    {
        (this.annotations, rosters) = (annotations, new RosterReader(files));
        foreach (var record in records)
        {
            foreach (var set in record.Sets)
            {
                sites.Try(-1, () => Adopt(set, record.Assembly));
            }
        }

        // Declarations come before the members that only name a set, wherever they stand.
        var all = annotations.Foreign.Concat(annotations.Local).ToList();
        foreach (
            var annotation in all.Where(annotation => annotation.Kind == AnnotationKind.Participants)
                .OrderBy(annotation =>
                    sites.Try(annotation.Site, () => annotation.Arguments) is [{ Value: string }]
                    && !annotation.Has("Roster")
                )
        )
        {
            Hold(annotation.Owner, sites.Try(annotation.Site, () => Declare(annotation)) ?? Broken(annotation));
        }

        List<ISymbol> singles =
        [
            .. all.Where(annotation => annotation.Kind == AnnotationKind.PrivateInput)
                .Select(annotation => annotation.Owner)
                .Where(owner => owner.ValueType() is { } type && !type.IsCollection() && !held.ContainsKey(owner))
                .Distinct(Symbols.Comparer),
        ];
        rowTypes.UnionWith(
            held.Keys.Concat(singles)
                .SelectMany(holder => Lineage(holder.ValueType().ElementType() ?? holder.ValueType()))
        );
        foreach (
            var single in singles.Where(single =>
                single is IParameterSymbol || single.IsStatic || !rowTypes.Contains(single.ContainingType)
            )
        )
        {
            var set = Get(IdOf(single), single.ReportName());
            set.Count = 1;
            set.Declarers.Add(single);
            Hold(single, set);
        }
    }

    public IReadOnlyList<DeclaredSet> Sets => sets;

    public IEnumerable<ISymbol> Holders => held.Keys;

    /// <summary>The members of a row type that are private inputs.</summary>
    public IEnumerable<ISymbol> RowInputs(DeclaredSet set) =>
        set
            .Holders.SelectMany(holder => Lineage(holder.ValueType().ElementType() ?? holder.ValueType()))
            .OfType<INamedTypeSymbol>()
            .Where(type => !type.IsFramework())
            .SelectMany(type => type.GetMembers())
            .Select(Symbols.Canonical)
            .Distinct(Symbols.Comparer)
            .Where(member =>
                member.ValueType() is not null && annotations.On(member, AnnotationKind.PrivateInput).Any()
            );

    /// <summary>Null for a member that holds none.</summary>
    public IReadOnlyList<DeclaredSet>? HeldBy(ISymbol member) =>
        held.TryGetValue(member.Canonical(), out var found) ? found : null;

    public DeclaredSet Named(string name) =>
        byId.TryGetValue(DeclaredSet.NamedId(name), out var set)
            ? set
            : throw RefusalException.Invalid(
                $"No set is called '{name}'.{Words.Suggestion(name, [.. sets.Where(other => other.IsNamed).Select(other => other.Name)])} A named set is declared like [Participants(\"{name}\", 25)]."
            );

    private static IEnumerable<ISymbol> Lineage(ITypeSymbol? type)
    {
        for (var own = type.WithoutNullable(); own is not null; own = own.BaseType)
        {
            foreach (
                var part in own
                    .AllInterfaces.Append(own)
                    .Concat((own as ITypeParameterSymbol)?.ConstraintTypes.AsEnumerable() ?? [])
            )
            {
                yield return part.OriginalDefinition;
            }
        }
    }

    /// <summary>What another assembly will work out for the same member. Members that it cannot see go by their order.</summary>
    private string IdOf(ISymbol member)
    {
        var owner = member is IParameterSymbol ? member.ContainingSymbol : member;
        bool isHidden =
            owner.ContainingSymbol is not INamedTypeSymbol
            || owner.Scopes().Any(scope => scope is INamedTypeSymbol { IsFileLocal: true });
        return $"{member.ContainingAssembly.Name} {(isHidden ? "#" + Words.Count(held.Count) : owner.GetDocumentationCommentId())} {member.Name}";
    }

    private DeclaredSet Get(string id, string name)
    {
        if (!byId.TryGetValue(id, out var set))
        {
            sets.Add(byId[id] = set = new DeclaredSet(id, name));
        }

        return set;
    }

    private void Hold(ISymbol owner, DeclaredSet set)
    {
        if (owner.ValueType() is not null)
        {
            held[owner] = [.. HeldBy(owner) ?? [], set];
            set.Holders.Add(owner);
        }
    }

    private DeclaredSet Adopt(RecordedSet recorded, string assembly)
    {
        var set = Get(recorded.Set.Id, recorded.Set.Name);
        if (set.Count > 0 && (set.Count, set.IsAttacker) != (recorded.Set.Count, recorded.Set.IsAttacker))
        {
            set.Refusal = RefusalException.Reported();
            throw RefusalException.Invalid(
                $"{assembly} and another referenced assembly disagree about the count or Attacker of the set '{set.Name}'. A name means the same people everywhere."
            );
        }

        (set.Count, set.IsAttacker) = (recorded.Set.Count, recorded.Set.IsAttacker);
        set.IsSliced |= recorded.Set.IsSliced;
        set.RecordedBudgets.AddRange(recorded.Set.Budgets);
        set.RecordedInputs.AddRange(recorded.Inputs);
        return set;
    }

    /// <summary>A set for an attribute that was refused, so that its uses are not reported again.</summary>
    private DeclaredSet Broken(Annotation annotation)
    {
        var set =
            annotation.DeclaredName is { } name && (annotation.Has("Roster") || annotation.HasCount)
                ? Get(DeclaredSet.NamedId(name), name)
                : new DeclaredSet("", annotation.Owner.ReportName());
        set.Refusal = RefusalException.Reported();
        return set;
    }

    private DeclaredSet Declare(Annotation annotation)
    {
        var (owner, name) = (annotation.Owner, annotation.DeclaredName);
        int? count = annotation.Arguments.Select(argument => argument.Value).OfType<int?>().FirstOrDefault();
        bool isAttacker = annotation.Number("Attacker") == 1,
            hasRoster = annotation.Has("Roster");
        Validate(annotation, name, count, hasRoster);
        if (count is null && !hasRoster)
        {
            var named =
                annotation.Site < 0 && !byId.ContainsKey(DeclaredSet.NamedId(name!))
                    ? Unrecorded(Get(DeclaredSet.NamedId(name!), name!), owner)
                    : Named(name!);
            return !annotation.Has("Attacker") || named.IsAttacker == isAttacker
                ? named
                : throw RefusalException.Invalid(
                    $"Attacker contradicts the declaration of '{name}'. Set it where the count or roster is given."
                );
        }

        var set = name is null ? Get(IdOf(owner), owner.ReportName()) : Get(DeclaredSet.NamedId(name), name);
        if (annotation.Site < 0 && (hasRoster || set.Count == 0))
        {
            return Unrecorded(set, owner);
        }

        var roster = hasRoster ? rosters.Read(annotation) : null;
        if (
            (set.Count > 0 || set.Roster is not null)
            && (set.Count, set.Roster, set.IsAttacker) != (count ?? 0, roster, isAttacker)
        )
        {
            throw RefusalException.Invalid(
                $"The set '{set.Name}' is also declared with {(set.Roster is null ? "a count of " + Words.Count(set.Count) : "the roster " + set.Roster.File.Name)}"
                    + $"{(set.IsAttacker ? " as the attacker's" : "")}. A name means the same people everywhere: declare it once, and elsewhere write [Participants(\"{set.Name}\")]."
            );
        }

        (set.Count, set.Roster, set.IsAttacker) = (count ?? 0, roster, isAttacker);
        set.Declarers.Add(owner);
        set.ChosenBy.AddRange(annotation.Where()?.Columns() ?? []);
        set.Sites.Add(annotation.Site);
        return set;
    }

    private static DeclaredSet Unrecorded(DeclaredSet set, ISymbol owner)
    {
        set.Refusal ??= new RefusalException(
            RuleIds.NotAnalysed,
            $"The set '{set.Name}' comes from {owner.ContainingAssembly?.Name ?? owner.Name}, which has no record of it: rosters do not cross "
                + "a project boundary, and an assembly built without this package's generator records nothing. Keep all sums over these people in one project."
        );
        return set;
    }

    private void Validate(Annotation annotation, string? name, int? count, bool hasRoster)
    {
        var owner = annotation.Owner;
        string? problem =
            annotation.Arguments is [{ Type.SpecialType: SpecialType.System_String }, ..]
            && string.IsNullOrWhiteSpace(name)
                ? "The set's name must not be empty."
            : count < 1 ? "The count must be at least 1."
            : count is not null && hasRoster ? "Give a count or a Roster, not both."
            : !hasRoster && annotation.Names.FirstOrDefault(option => option != "Attacker") is { } option
                ? $"{option} needs a Roster."
            : name is null && count is null && !hasRoster ? "[Participants] needs a count, a set's name or a Roster."
            : owner.ValueType() is null && (name is null || (count is null && !hasRoster))
                ? "Anywhere but on a field, property or parameter, [Participants] needs both a name and a count or Roster."
            : owner.ValueType().IsNumeric() && count != 1 && (count is not null || hasRoster)
                ? $"'{owner.Name}' is a single value, so its set can only have a count of 1."
            : name is null && annotations.On(owner, AnnotationKind.Participants).Skip(1).Any()
                ? "A member that holds several sets must name each of them."
            : name is null
            && owner.InheritedDeclarations().Any(other => annotations.On(other, AnnotationKind.Participants).Any())
                ? $"'{owner.Name}' inherits a set, and would be taken for different people. Give both declarations the same name."
            : null;
        if (problem is not null)
        {
            throw RefusalException.Invalid(problem);
        }
    }
}
