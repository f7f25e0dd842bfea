using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Static members, and those of objects that the traced code did not make. Other code can change them.</summary>
internal sealed class SharedMembers(Interpreter interpreter)
{
    private readonly Dictionary<MemberOf, Slot> slots = [];

    private TracedProject Project => interpreter.Project;

    public Value Read(IOperation reference, Value? owner, ISymbol member) =>
        interpreter.Variables.Read(SlotOf(reference, owner, member), reference);

    public void Write(Value? owner, ISymbol member, Traced content, IOperation writer)
    {
        interpreter.Observe(new Change(writer, interpreter.Context, member, ChangeKind.Replace));
        interpreter.Fills.Keep(member, content.Value, writer);
        if (content.Value is ListRef { Holder: null, Contents.Content: { } elements } list && member.IsInSource())
        {
            // From here on the list can be changed through the member.
            Project.Watch(member);
            interpreter.Memory.Write(
                list.Contents,
                elements with
                {
                    Dependencies = [.. elements.Dependencies, new Unchanged(member, writer.Syntax)],
                }
            );
        }
        else if (content.Value is not ListRef || !member.IsInSource())
        {
            interpreter.Objects.Expose(content.Value, writer);
        }

        // It is kept so that a change through this alias is seen, but no sum may rely on it.
        var reason = WhyUnknown(writer, member);
        var kept = content.Value is Constant ? new Unknown(reason, []) : content.Value;
        interpreter.Variables.Write(SlotOf(writer, owner, member), new Traced(kept, [new Unsettled(reason)]), writer);
    }

    private static Reason WhyUnknown(IOperation reference, ISymbol member)
    {
        if (!member.ValueType().CanHoldPeople())
        {
            return new Reason(reference.Syntax, "is known only at run time", Cure.Ledger) { Symbol = member };
        }

        string text = member.IsStatic
            ? "has no [Participants], and is not a static read-only list of constants"
            : "has no [Participants]";
        return new Reason(reference.Syntax, text, Cure.Declare) { Symbol = member };
    }

    private static bool IsStaticReadOnly(ISymbol member) =>
        member is { IsStatic: true } and (IFieldSymbol { IsReadOnly: true } or IPropertySymbol { SetMethod: null });

    private static bool IsConstant(Value value) =>
        value is Constant or Closure
        || (value is Sequence or ListRef or Composite && Origins.PartsOf(value).All(IsConstant));

    /// <summary>Such as <c>Share.Zero</c>: a type's own static value is nobody's input.</summary>
    private static bool IsNeutral(ISymbol member) =>
        IsStaticReadOnly(member)
        && (
            Symbols.Comparer.Equals(member.ValueType(), member.ContainingType)
            || member.ValueType() is ITypeParameterSymbol
        );

    private Slot SlotOf(IOperation reference, Value? owner, ISymbol member)
    {
        var key = new MemberOf(owner, member);
        if (!slots.TryGetValue(key, out var slot))
        {
            long birth = owner is Unknown unknown ? unknown.Birth : 0;

            // It is entered first, since an initialiser can mention its own member.
            slot = new Slot(member) { Birth = birth, Content = Traced.Plain(FirstValue(reference, key)) };
            slots[key] = slot;
            slot.Content = Constants(reference, member) ?? slot.Content;
        }

        return slot;
    }

    private Value FirstValue(IOperation reference, MemberOf key)
    {
        var first = Project.FirstValues.GetOrAdd(key, () =>
        {
            var unknown = Unknown.From(WhyUnknown(reference, key.Member), key.Owner ?? Constant.Null) with
            {
                IsNeutral = IsNeutral(key.Member),
            };
            return key.Member.ValueType().CanHoldPeople() ? Collections.Undeclared(unknown, key.Member) : unknown;
        });
        return first is Sequence people
            ? ListIn(key.Member, people) with
            {
                MayBeAnother = key.Owner is Unknown,
            }
            : first;
    }

    private static ListRef ListIn(ISymbol member, Value contents) =>
        new(new Slot(member) { Birth = 0, Content = Traced.Plain(contents) })
        {
            Member = member,
            KeepsAll = CollectionKinds.KeepsAll(member.ValueType()),
        };

    /// <summary>A static read-only member of constants, such as the years to loop over; null for any other.</summary>
    private Traced? Constants(IOperation reference, ISymbol member)
    {
        bool hasStaticConstructor =
            member.ContainingType?.StaticConstructors.Any(constructor => !constructor.IsImplicitlyDeclared) == true;
        if (
            !IsStaticReadOnly(member)
            || hasStaticConstructor
            || Project.Bodies.InitialiserOf(member)?.Root is not ISymbolInitializerOperation initialiser
        )
        {
            return null;
        }

        var trial = new Trial(interpreter);
        var scope = interpreter.Scope;
        interpreter.Scope = new Scope(parent: null, self: null);
        var value = interpreter.Trace(initialiser.Value).Value;
        interpreter.Scope = scope;
        var settled = IsConstant(value) ? Settle(value, member) : null;
        trial.Undo();
        if (settled is not ListRef)
        {
            return settled is null ? null : Traced.Plain(settled);
        }

        Project.Watch(member);
        return new Traced(settled, [new Unchanged(member, reference.Syntax)]);
    }

    /// <summary>A copy that outlives the trial in which the initialiser ran.</summary>
    private static Value Settle(Value value, ISymbol member) =>
        value switch
        {
            ListRef list => ListIn(member, Settle(list.Contents.Content!.Value, member)),
            Sequence sequence => sequence.With(sequence.Parts.Select(part => Settle(part, member))),
            Composite composite => new Composite([
                .. composite.Parts.Select(part => part with { Value = Settle(part.Value, member) }),
            ]),
            _ => value,
        };
}

/// <summary>A member of one object, or a static one.</summary>
internal sealed record MemberOf(Value? Owner, ISymbol Member);
