namespace Leakage.Analyzers.Declarations;

/// <summary>What one [Participants] says, checked for sense.</summary>
internal sealed record ParticipantsArguments(string? Name, int? Count, bool HasRoster, bool IsAttacker)
{
    /// <summary>Whether it says who the people are, instead of only naming a set that is declared elsewhere.</summary>
    public bool DeclaresPeople => Count is not null || HasRoster;

    public static ParticipantsArguments Read(Annotation annotation, Annotations annotations)
    {
        int? count = annotation
            .ConstructorArguments()
            .Select(argument => argument.Value)
            .OfType<int?>()
            .FirstOrDefault();
        var arguments = new ParticipantsArguments(
            annotation.DeclaredName,
            count,
            annotation.Has("Roster"),
            annotation.Flag("Attacker")
        );
        if (
            (arguments.ProblemInArguments(annotation) ?? arguments.ProblemInPlace(annotation.Owner, annotations)) is
            { } problem
        )
        {
            throw RefusalException.Invalid(problem);
        }

        return arguments;
    }

    /// <summary>A method holds the set if it returns a collection, unless it is there to reveal sums and the set is just declared on it.</summary>
    public static bool IsHolder(ISymbol owner, Annotations annotations)
    {
        if (owner is not IMethodSymbol method)
        {
            return owner.ValueType() is not null;
        }

        var own = annotations.On(method);
        bool revealsSums = Array.Exists(own, annotation =>
            annotation.IsMark || annotation.Kind == AnnotationKind.Execution
        );
        bool canBeCalled =
            method.MethodKind
            is MethodKind.Ordinary
                or MethodKind.LocalFunction
                or MethodKind.ExplicitInterfaceImplementation;
        return canBeCalled && method.ReturnType.CanHoldPeople() && !revealsSums;
    }

    private string? ProblemInArguments(Annotation annotation)
    {
        bool takesName = annotation.ConstructorArguments() is [{ Type.SpecialType: SpecialType.System_String }, ..];
        if (takesName && string.IsNullOrWhiteSpace(Name))
        {
            return "The set's name must not be empty.";
        }

        if (Count < 1)
        {
            return "The count must be at least 1.";
        }

        if (Count is not null && HasRoster)
        {
            return "Give a count or a Roster, not both.";
        }

        if (!HasRoster && annotation.Options.FirstOrDefault(option => option != "Attacker") is { } rosterOption)
        {
            return $"{rosterOption} needs a Roster.";
        }

        return Name is null && !DeclaresPeople ? "[Participants] needs a count, a set's name or a Roster." : null;
    }

    private string? ProblemInPlace(ISymbol owner, Annotations annotations)
    {
        if (!IsHolder(owner, annotations) && (Name is null || !DeclaresPeople))
        {
            return "Anywhere but on a field, a property, a parameter or a method that returns the people, [Participants] needs both a name and a count or Roster.";
        }

        if (owner.ValueType().IsNumeric() && DeclaresPeople && Count != 1)
        {
            return $"'{owner.Name}' is a single value, so its set can only have a count of 1.";
        }

        if (Name is not null)
        {
            return null;
        }

        if (annotations.On(owner, AnnotationKind.Participants).Skip(1).Any())
        {
            return "A member that holds several sets must name each of them.";
        }

        bool inheritsSet = owner
            .InheritedDeclarations()
            .Any(other => annotations.Has(other, AnnotationKind.Participants));
        return inheritsSet
            ? $"'{owner.Name}' inherits a set, and would be taken for different people. Give both declarations the same name."
            : null;
    }
}
