using Leakage.Analyzers.Declarations;
using Leakage.Tables;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Traces fields and properties: of the program's objects, of rows, and of tuples, groups and collections.</summary>
internal sealed class Members(Tracer tracer, Code code)
{
    private ProjectDeclarations Declared => code.Declared;

    public Value Read(IMemberReferenceOperation reference)
    {
        var member = reference.Member.Canonical();
        if (Declared.Sets.HeldBy(member) is not null)
        {
            return tracer.Variables.Set(reference, member);
        }

        if (reference.Instance is null or IInstanceReferenceOperation)
        {
            return Constants(reference, member)
                ?? throw UntracedException.At(
                    reference,
                    !member.ValueType().IsCollection() ? "is known only at run time"
                        : member.IsStatic ? "has no [Participants], and is not a static read-only list of constants"
                        : "has no [Participants]"
                );
        }

        return Tracer.Lazily(() => tracer.Evaluate(reference.Instance)) switch
        {
            Unknown when member.ValueType().IsCollection() && !member.IsFramework() => throw UntracedException.At(
                reference,
                "has no [Participants]"
            ),
            Unknown when Declared.Annotations.On(member, AnnotationKind.PrivateInput).Any() =>
                throw UntracedException.At(reference, "is the input of a row that is not known to come from a set"),
            Unknown unknown => unknown,
            Single single => Part(reference, single.Run.Element, null) is var part && part is Secret or Composite
                ? new Single(single.Run with { Element = part })
                : part,
            var instance => Part(reference, instance, tracer.Lambdas.Current),
        };
    }

    /// <summary>A member of a traced value; <paramref name="run"/> is where a row's columns are found.</summary>
    public Value Part(IMemberReferenceOperation reference, Value instance, Run? run)
    {
        var member = reference.Member;
        switch (instance, member.Name)
        {
            case (Composite composite, _):
                int position = member is IFieldSymbol { CorrespondingTupleField: { } item }
                    ? member
                        .ContainingType.TupleElements.Select(element => element.CorrespondingTupleField)
                        .ToList()
                        .FindIndex(other => other?.Name == item.Name)
                    : -1;
                return composite
                    .Parts.Where((part, index) => position >= 0 ? index == position : part.Name == member.Name)
                    .Select(part => part.Value)
                    .FirstOrDefault()
                    ?? throw UntracedException.At(reference, "is not a part that is traced");
            case (People { Key: { } key }, "Key") when member.IsFramework():
                return key;
            case (People or Items, "Count" or "Length") when member.IsFramework():
                return Sequences.Count(instance, reference);
            case (People people, "Values") when member.IsFramework():
                return people with { IsOrdered = false };
            case (People, "Span") or (_, "Value") when member.IsFramework():
                return instance;
            case (Cell, "HasValue") when member.IsFramework():
                return Predicates.Compare(reference, instance, Relation.NotEqual, new Constant(null));
            case (Secret { Property: null, Weight: 1, IsConverted: false } row, _):
                tracer.Variables.RequireUnchanged(reference, member.Canonical());
                return Declared.Annotations.On(member, AnnotationKind.PrivateInput).Any()
                    ? Input(reference, row)
                    : Column(reference, run);
            default:
                throw UntracedException.At(
                    reference,
                    instance is Secret ? "is computed from a private input" : "is not a member that is traced"
                );
        }
    }

    /// <summary>What a property's getter reads; nothing for a field or an automatic property.</summary>
    private IEnumerable<IOperation> Computation(ISymbol member) =>
        member is IPropertySymbol { GetMethod: { } getter }
            ? code
                .Bodies.Of(member.Canonical())
                .SelectMany(body => body.Operations)
                .OfType<IReturnOperation>()
                .Where(exit =>
                    Symbols.Comparer.Equals(Body.ScopeOf(exit, Declared.Cancellation), getter.OriginalDefinition)
                )
                .SelectMany(exit => exit.Descendants())
            : [];

    private Secret Input(IMemberReferenceOperation reference, Secret row) =>
        Computation(reference.Member)
            .Select(Body.Referenced)
            .FirstOrDefault(other =>
                other is not null
                && !Symbols.Comparer.Equals(other, reference.Member.Canonical())
                && Declared.Annotations.On(other, AnnotationKind.PrivateInput).Any()
            )
            is { } source
            ? throw UntracedException.At(
                reference,
                $"is computed from the input '{source.Name}', so it is no independent quantity"
            )
            : row with
            {
                Property = reference.Member.Canonical(),
            };

    private Cell Column(IMemberReferenceOperation reference, Run? run)
    {
        string name = reference.Member.Name;
        if (run?.Rows?.File is not { } file)
        {
            throw UntracedException.At(
                reference,
                "has no [PrivateInput], and the set has no roster in which it could be a column"
            );
        }

        var column = file.Read(table => table.Find(name))
            ?? throw UntracedException.At(
                reference,
                $"has no [PrivateInput] and no column in {file.Name}{string.Concat(Spelling.Nearest(name, file.Table.Columns.Select(other => other.Name), 1).Select(near => $" (the nearest is '{near}')"))}"
            );
        if (reference.Type?.SpecialType == SpecialType.System_String && !Declared.Files.IsPrivate(column))
        {
            file.Remember("text " + column.Name, _ => column.AsText(), _ => 0);
        }

        return Declared.Files.IsPrivate(column)
                ? throw UntracedException.At(reference, "is a private input, but has no [PrivateInput] of its own")
            : Computation(reference.Member)
                .Any(part => part is IBinaryOperation or IIsPatternOperation or IUnaryOperation)
                ? throw UntracedException.At(
                    reference,
                    $"is computed, and so need not hold what the column '{column.Name}' says"
                )
            : new Cell(column);
    }

    /// <summary>A static read-only member of constants, such as the years to loop over.</summary>
    private Value? Constants(IMemberReferenceOperation reference, ISymbol member)
    {
        if (
            member
                is not (
                    { IsStatic: true }
                    and (IFieldSymbol { IsReadOnly: true } or IPropertySymbol { SetMethod: null })
                )
            || member.ContainingType.StaticConstructors.Any(constructor => !constructor.IsImplicitlyDeclared)
            || code.Bodies.Of(member).ToList() is not [{ Operations: [ISymbolInitializerOperation initializer, ..] }]
        )
        {
            return null;
        }

        tracer.Variables.RequireUnchanged(reference, member);
        return Tracer.Lazily(() => tracer.Evaluate(initializer.Value)) is var value && IsConstant(value) ? value : null;

        static bool IsConstant(Value value) =>
            value is Constant
            || (value is Items items && items.All.All(IsConstant))
            || (value is Composite composite && composite.Parts.All(part => IsConstant(part.Value)));
    }
}
