using Leakage.Studies.Records;

namespace Leakage.Analyzers.Declarations;

/// <summary>Reads the sets of referenced assemblies, of [Participants], and of single values with a [PrivateInput].</summary>
internal sealed class SetReader(Annotations annotations, DataFiles files, Sites sites)
{
    private readonly SetCatalog catalog = new(annotations);
    private readonly RosterReader rosters = new(files);

    public SetCatalog Read(IEnumerable<AssemblyRecord> records)
    {
        foreach (var record in records)
        {
            foreach (var recorded in record.Sets)
            {
                sites.Try(Finding.NoSite, () => Adopt(recorded, record.Assembly));
            }
        }

        // Declarations come before the members that only name a set, wherever they stand.
        foreach (var annotation in ForeignThenLocal(AnnotationKind.Participants).OrderBy(OnlyNamesSet))
        {
            var set = sites.Try(annotation.Site, () => ReadAttribute(annotation)) ?? StandInFor(annotation);
            if (ParticipantsArguments.IsHolder(annotation.Owner, annotations))
            {
                catalog.AddHolder(annotation.Owner, set);
            }
        }

        AddSingleValues();
        return catalog;
    }

    private static DeclaredSet MarkUnrecorded(DeclaredSet set, ISymbol owner)
    {
        string assembly = owner.ContainingAssembly?.Name ?? owner.Name;
        set.Refusal ??= new RefusalException(
            RuleIds.NotAnalysed,
            $"The set '{set.Name}' comes from {assembly}, which has no record of it: rosters do not cross a project "
                + "boundary, and an assembly built without this package's generator records nothing. "
                + "Keep all sums over these people in one project."
        );
        return set;
    }

    private static void RequireSamePeople(DeclaredSet set, ParticipantsArguments arguments, Roster? roster)
    {
        bool isDeclared = set.IsCounted || set.Roster is not null;
        bool agrees =
            set.Count == (arguments.Count ?? 0) && set.Roster == roster && set.IsAttacker == arguments.IsAttacker;
        if (!isDeclared || agrees)
        {
            return;
        }

        string people = set.Roster is null
            ? "a count of " + Words.Count(set.Count)
            : "the roster " + set.Roster.File.Name;
        string side = set.IsAttacker ? " as the attacker's" : "";
        throw RefusalException.Invalid(
            $"The set '{set.Name}' is also declared with {people}{side}. A name means the same people everywhere: "
                + $"declare it once, and elsewhere write [Participants(\"{set.Name}\")]."
        );
    }

    private IEnumerable<Annotation> ForeignThenLocal(AnnotationKind kind) =>
        annotations.Foreign.Concat(annotations.Local).Where(annotation => annotation.Kind == kind);

    private bool OnlyNamesSet(Annotation annotation) =>
        sites.Try(annotation.Site, annotation.ConstructorArguments) is [{ Value: string }] && !annotation.Has("Roster");

    private DeclaredSet Adopt(RecordedSet recorded, string assembly)
    {
        var set = catalog.GetOrAdd(recorded.Set.Id, recorded.Set.Name);
        if (set.IsCounted && (set.Count != recorded.Set.Count || set.IsAttacker != recorded.Set.IsAttacker))
        {
            set.Refusal = RefusalException.Reported();
            throw RefusalException.Invalid(
                $"{assembly} and another referenced assembly disagree about the count or Attacker of the set "
                    + $"'{set.Name}'. A name means the same people everywhere."
            );
        }

        set.Count = recorded.Set.Count;
        set.IsAttacker = recorded.Set.IsAttacker;
        set.IsSliced |= recorded.Set.IsSliced;
        set.RecordedBudgets.AddRange(recorded.Set.Budgets);
        set.RecordedInputs.AddRange(recorded.Inputs);
        return set;
    }

    private DeclaredSet ReadAttribute(Annotation annotation)
    {
        var arguments = ParticipantsArguments.Read(annotation, annotations);
        return arguments.DeclaresPeople ? Declare(annotation, arguments) : FindNamed(annotation, arguments);
    }

    private DeclaredSet FindNamed(Annotation annotation, ParticipantsArguments arguments)
    {
        string name = arguments.Name!;
        bool isUnrecorded = annotation.IsForeign && !catalog.HasNamed(name);
        var set = isUnrecorded ? MarkUnrecorded(catalog.GetOrAddNamed(name), annotation.Owner) : catalog.Named(name);
        if (annotation.Has("Attacker") && set.IsAttacker != arguments.IsAttacker)
        {
            throw RefusalException.Invalid(
                $"Attacker contradicts the declaration of '{name}'. Set it where the count or roster is given."
            );
        }

        return set;
    }

    private DeclaredSet Declare(Annotation annotation, ParticipantsArguments arguments)
    {
        var set = arguments.Name is { } name ? catalog.GetOrAddNamed(name) : catalog.GetOrAddUnnamed(annotation.Owner);
        if (annotation.IsForeign && (arguments.HasRoster || !set.IsCounted))
        {
            return MarkUnrecorded(set, annotation.Owner);
        }

        var roster = arguments.HasRoster ? rosters.Read(annotation) : null;
        RequireSamePeople(set, arguments, roster);
        set.Count = arguments.Count ?? 0;
        set.Roster = roster;
        set.IsAttacker = arguments.IsAttacker;
        set.Declarers.Add(annotation.Owner);
        set.ChosenBy.AddRange(annotation.Where()?.Columns() ?? []);
        set.Sites.Add(annotation.Site);
        return set;
    }

    /// <summary>A set for an attribute that was refused, so that its uses are not reported again.</summary>
    private DeclaredSet StandInFor(Annotation annotation)
    {
        bool declaresPeople = annotation.Has("Roster") || annotation.HasNameAndCount;
        var set =
            declaresPeople && annotation.DeclaredName is { } name
                ? catalog.GetOrAddNamed(name)
                : new DeclaredSet("", annotation.Owner.ReportName());
        set.Refusal = RefusalException.Reported();
        return set;
    }

    /// <summary>A value with a [PrivateInput] is one person, unless it is a property of some set's rows.</summary>
    private void AddSingleValues()
    {
        var owners = ForeignThenLocal(AnnotationKind.PrivateInput).Select(annotation => annotation.Owner);
        List<ISymbol> values = [.. owners.Where(IsUndeclaredValue).Distinct(Symbols.Comparer)];
        var rowTypes = new HashSet<ISymbol>(
            catalog.Holders.Concat(values).SelectMany(SetCatalog.RowTypesOf),
            Symbols.Comparer
        );
        foreach (var value in values)
        {
            bool isRowProperty =
                value is not IParameterSymbol && !value.IsStatic && rowTypes.Contains(value.ContainingType);
            if (isRowProperty)
            {
                continue;
            }

            var set = catalog.GetOrAddUnnamed(value);
            set.Count = 1;
            set.Declarers.Add(value);
            catalog.AddHolder(value, set);
        }
    }

    private bool IsUndeclaredValue(ISymbol symbol) =>
        symbol.ValueType() is { } type && !type.IsCollection() && catalog.HeldBy(symbol) is null;
}
