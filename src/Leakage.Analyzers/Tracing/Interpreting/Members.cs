using Leakage.Tables;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Reads and writes fields and properties, whatever they belong to.</summary>
internal sealed class Members(Interpreter interpreter)
{
    private readonly SharedMembers shared = new(interpreter);

    private TracedProject Project => interpreter.Project;

    public Value VisitReference(IMemberReferenceOperation reference)
    {
        var owner = reference.Instance is null ? null : interpreter.Evaluate(reference.Instance);
        if (Project.Declared.Sets.HolderFor(reference.Member) is { } holder)
        {
            return ReadHolder(reference, holder, owner);
        }

        return owner is null ? Read(reference, owner: null) : Alternatives.Map(owner, one => Read(reference, one));
    }

    public Value VisitIndexer(IPropertyReferenceOperation indexer)
    {
        if (
            indexer is { Instance: { } collection, Arguments: [var index] }
            && collection.Type.IsCollection()
            && !indexer.Property.IsInSource()
        )
        {
            return interpreter.Collections.VisitElement(indexer, collection, index.Value);
        }

        if (indexer.Property.GetMethod is not { } getter)
        {
            return interpreter.VisitUnknown(indexer);
        }

        return interpreter.Calls.Invoke(
            new Call(indexer, getter, interpreter.Calls.Operands(indexer.Instance, indexer.Arguments))
        );
    }

    /// <summary>A holder has the people that it declares, whatever was put into it. The fills are checked apart.</summary>
    public Value ReadHolder(IOperation reference, ISymbol holder, Value? owner)
    {
        var runs = new List<PeopleRun>();
        foreach (var set in Project.Declared.Sets.HeldBy(holder)!)
        {
            var gap = set.Refusal is null ? null : Reason.Refused(reference, set.Refusal);
            runs.Add(PeopleRun.Of(Project.PopulationOf(set)) with { Holder = holder, Owner = owner, Gap = gap });
        }

        if (runs is [{ Population.Set.Count: 1 }] && !holder.HeldType().IsCollection())
        {
            return new Amount([.. runs]);
        }

        var people = new Sequence([.. runs], IsOrdered: runs is [{ Rows: null }]);
        return new ListRef(new Slot { Content = Traced.Plain(people) }) { Holder = holder };
    }

    /// <summary>A member of a value that is evaluated already, as in a property pattern.</summary>
    public Value Read(IMemberReferenceOperation reference, Value? owner)
    {
        var member = reference.Member;
        if (owner is not null && !member.IsInSource() && ReadLibraryMember(reference, owner) is { } known)
        {
            return known;
        }

        if (owner is Secret or Amount { IsOnePerson: true })
        {
            return ReadField(reference, owner, member);
        }

        return FollowGetter(reference, member, owner) ?? ReadField(reference, owner, member);
    }

    /// <summary>Null for a member whose reading runs no code.</summary>
    public Value? FollowGetter(IOperation reference, ISymbol member, Value? owner)
    {
        if (member is not IPropertySymbol { GetMethod: { } getter } || !Project.HasCode(getter))
        {
            return null;
        }

        var instance = (reference as IMemberReferenceOperation)?.Instance ?? reference;
        Operand[] operands = owner is null ? [] : [new Operand(instance, Traced.Plain(owner))];
        return interpreter.Calls.Invoke(new Call(reference, getter, operands) { IsVirtual = !Calls.IsBase(instance) });
    }

    public Value ReadField(IOperation reference, Value? owner, ISymbol member) =>
        owner switch
        {
            Secret row => new Rows(interpreter, reference).Read(row, member),
            Amount { IsOnePerson: true } person => Shares.MapPerson(
                person,
                row => ReadField(reference, row, member),
                reference
            ),
            Composite composite => ReadPart(reference, composite, member),
            Derived derived => derived with { Shape = Shape.Unknown },
            Instance instance when instance.Type.IsInSource() => ReadOwnField(reference, instance, member.Canonical()),
            _ => shared.Read(reference, owner, member.Canonical()),
        };

    public void Write(Value? owner, ISymbol member, Traced content, IOperation writer)
    {
        if (Project.Declared.Sets.HolderFor(member) is { } holder)
        {
            interpreter.Fills.Assign(holder, owner, content, writer);
            return;
        }

        switch (owner)
        {
            case Secret row:
                ChangeRows(row.Visit.Run, member, writer);
                break;
            case Amount { IsOnePerson: true } person:
                ChangeRows(person.Runs[0], member, writer);
                break;
            case Instance instance when instance.Type.IsInSource():
                WriteOwnField(instance, member, content, writer);
                break;
            case Either:
                interpreter.Objects.Expose(owner, writer);
                interpreter.Objects.Expose(content.Value, writer);
                break;
            default:
                shared.Write(owner, member, content, writer);
                break;
        }
    }

    private static bool CanChange(ISymbol member) =>
        member
            is not (IFieldSymbol { IsReadOnly: true } or IPropertySymbol { SetMethod: null or { IsInitOnly: true } });

    private static int TuplePosition(ISymbol member)
    {
        if (member is not IFieldSymbol { CorrespondingTupleField: { } item })
        {
            return -1;
        }

        return member
            .ContainingType.TupleElements.Select(element => element.CorrespondingTupleField?.Name)
            .ToList()
            .IndexOf(item.Name);
    }

    private Value ReadPart(IOperation reference, Composite composite, ISymbol member)
    {
        int position = TuplePosition(member);
        var part = composite
            .Parts.Where((other, index) => position >= 0 ? index == position : other.Name == member.Name)
            .FirstOrDefault();
        return part?.Value
            ?? interpreter.Unknown(
                member.ValueType(),
                Unknown.From(Reason.NotFollowed(reference, "is not a part that is traced"), composite)
            );
    }

    /// <summary>Null for a member of .NET that means nothing to the tracing.</summary>
    private Value? ReadLibraryMember(IMemberReferenceOperation reference, Value owner)
    {
        var member = reference.Member;
        bool isOfCollection = reference.Instance?.Type.IsCollection() == true;
        if (isOfCollection && member.Name is "Count" or "Length" or "LongLength")
        {
            return Alternatives.Map(interpreter.Collections.Elements(owner, reference), people =>
                Counting.Count((Sequence)people, reference)
            );
        }

        if (!member.IsFramework())
        {
            return null;
        }

        return (member.ContainingType.Name, member.Name) switch
        {
            ("Nullable" or "KeyValuePair", "Value") or ("Task" or "ValueTask", "Result") or (_, "Span") => owner,
            ("Nullable", "HasValue") => Comparisons.Compare(reference, owner, Relation.NotEqual, Constant.Null),
            ("IGrouping", "Key") => (owner as Sequence)?.Key,
            (_, "Values") when isOfCollection => interpreter.Collections.SequenceOf(owner, reference) with
            {
                IsOrdered = false,
            },
            _ => null,
        };
    }

    private Value ReadOwnField(IOperation reference, Instance instance, ISymbol member)
    {
        instance.Fields.TryGetValue(member, out var slot);
        if (instance.Facts.Exposure is { } exposure && CanChange(member))
        {
            return interpreter.Unknown(
                member.ValueType(),
                Unknown.From(exposure, slot?.Content?.Value ?? Constant.Null)
            );
        }

        // A deferred delegate or an override can see a field that this path has not set.
        return slot is null ? shared.Read(reference, instance, member) : interpreter.Variables.Read(slot, reference);
    }

    private void WriteOwnField(Instance instance, ISymbol member, Traced content, IOperation writer)
    {
        var slot = instance.Fields.GetOrAdd(member, () => new Slot(member) { Birth = instance.Held.Birth });
        interpreter.Variables.Write(slot, content, writer);
        interpreter.Fills.Keep(member, content.Value, writer);
        if (instance.Facts.Exposure is not null)
        {
            interpreter.Objects.Expose(content.Value, writer);
        }
    }

    private void ChangeRows(PeopleRun? rows, ISymbol property, IOperation writer)
    {
        if (rows?.Holder is { } holder)
        {
            interpreter.Observe(
                new Change(writer, interpreter.Context, holder, ChangeKind.Overwrite) { RowProperty = property }
            );
        }
    }
}
