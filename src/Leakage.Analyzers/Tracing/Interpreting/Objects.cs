using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Makes objects, and gives up on those that code out of sight may change.</summary>
internal sealed class Objects(Interpreter interpreter)
{
    /// <summary>The object whose initialiser is being evaluated.</summary>
    private Value initialised = Constant.Null;

    public static Value DefaultOf(ITypeSymbol? type, IOperation cause)
    {
        if (type is { IsReferenceType: true } or { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T })
        {
            return Constant.Null;
        }

        if (type?.SpecialType == SpecialType.System_Boolean)
        {
            return Constant.False;
        }

        return type.IsNumeric() ? new Constant(0.0, type) : new Unknown(Reason.RunTime(cause), []) { IsNeutral = true };
    }

    public Value VisitInstanceReference(IInstanceReferenceOperation reference) =>
        reference.ReferenceKind == InstanceReferenceKind.ContainingTypeInstance
            ? interpreter.Scope.Self ?? Constant.Null
            : initialised;

    public Value VisitTuple(ITupleOperation tuple)
    {
        var names = (tuple.Type as INamedTypeSymbol)?.TupleElements ?? default;
        string? NameAt(int index) => names.IsDefault ? null : names.ElementAtOrDefault(index)?.Name;
        return new Composite([
            .. tuple.Elements.Select((element, index) => new NamedValue(NameAt(index), interpreter.Evaluate(element))),
        ]);
    }

    public Value VisitAnonymous(IAnonymousObjectCreationOperation anonymous)
    {
        var members = anonymous.Initializers.OfType<ISimpleAssignmentOperation>();
        return new Composite([
            .. members.Select(member => new NamedValue(
                (member.Target as IPropertyReferenceOperation)?.Property.Name,
                interpreter.Evaluate(member.Value)
            )),
        ]);
    }

    public Value VisitCreation(IObjectCreationOperation creation)
    {
        if (creation.Constructor is null)
        {
            return interpreter.VisitUnknown(creation);
        }

        var call = new Call(
            creation,
            creation.Constructor,
            interpreter.Calls.Operands(instance: null, creation.Arguments)
        );
        var made = interpreter.Collections.Create(call) ?? interpreter.Calls.Invoke(call);
        Initialise(made, creation.Initializer);
        return made;
    }

    public Value VisitWith(IWithOperation copy)
    {
        var original = interpreter.Evaluate(copy.Operand);
        Value made = Unknown.From(Reason.NotFollowed(copy, "is a changed copy, which is not traced"), original);
        if (original is Instance { Facts: { Exposure: null, MadeFrom: null or Constant } } source)
        {
            made = CopyFields(source, Allocate(source.Type), copy);
        }

        Initialise(made, copy.Initializer);
        return made;
    }

    /// <summary>A struct is copied where a variable's value is stored or passed on, so later changes reach only one of them.</summary>
    public Value CopyIfStruct(IOperation reference, Value value)
    {
        if (!IsCopied(reference))
        {
            return value;
        }

        return Alternatives.Map(value, one => one is Instance original ? CopyOf(original, reference) : one);
    }

    public Instance Allocate(INamedTypeSymbol type) =>
        new(type, interpreter.Memory.Create(Traced.Plain(Constant.Zero)));

    /// <summary>Gives an object's fields their first values, in the scope of a constructor of one of its types.</summary>
    public void InitialiseFields(IMethodSymbol constructor, Value self, IOperation cause)
    {
        foreach (
            var field in constructor
                .ContainingType.OriginalDefinition.GetMembers()
                .OfType<IFieldSymbol>()
                .Where(field => !field.IsStatic)
        )
        {
            var member = field.Canonical();
            if (
                interpreter.Project.Bodies.InitialiserOf(member) is
                { Root: ISymbolInitializerOperation initialiser } body
            )
            {
                interpreter.Project.MarkVisited(body);
                interpreter.Members.Write(self, member, interpreter.Trace(initialiser.Value), initialiser.Value);
            }
            else if (self is Instance instance && !instance.Fields.ContainsKey(member))
            {
                instance.Fields[member] = interpreter.Memory.Create(Traced.Plain(DefaultOf(field.Type, cause)), member);
            }
        }
    }

    /// <summary>For a value that is handed to code which is not followed, and which may keep it or change it.</summary>
    public void Expose(Value value, IOperation cause)
    {
        switch (value)
        {
            case Closure closure:
                interpreter.Delegates.Escape(closure, cause, []);
                break;
            case ListRef:
                interpreter.Lists.Change(value, ChangeKind.Possible, cause);
                break;
            case Instance { Facts.Exposure: null } instance:
                instance.Facts.Exposure = Reason.NotFollowed(
                    cause,
                    "hands an object to code that is not followed, and may change it"
                );
                ExposeParts(value, cause);
                break;
            case Sequence or Composite or Either:
                ExposeParts(value, cause);
                break;
        }
    }

    private bool IsCopied(IOperation reference) =>
        reference.Type is { TypeKind: TypeKind.Struct, IsReadOnly: false, SpecialType: SpecialType.None } type
        && type.IsInSource()
        && reference.Parent switch
        {
            IArgumentOperation argument => argument.Parameter?.RefKind == RefKind.None,
            IMemberReferenceOperation or IInvocationOperation or IConditionalAccessOperation => false,
            IAssignmentOperation assignment => assignment.Value == reference,
            _ => true,
        }
        // Its sets are the same people on every copy.
        && !interpreter.Project.Relevant.HasSets(type);

    private Instance CopyOf(Instance original, IOperation reader)
    {
        var copy = new Instance(original.Type, CopyOf(original.Held, reader));
        copy.Facts.MadeFrom = original.Facts.MadeFrom;
        copy.Facts.Exposure = original.Facts.Exposure;
        return CopyFields(original, copy, reader);
    }

    private Instance CopyFields(Instance original, Instance copy, IOperation reader)
    {
        foreach (var field in original.Fields.Where(field => field.Value.Content is not null))
        {
            copy.Fields[field.Key] = CopyOf(field.Value, reader);
        }

        return copy;
    }

    private Slot CopyOf(Slot slot, IOperation reader) =>
        interpreter.Memory.Create(
            interpreter.Dependencies.Capture(() => interpreter.Variables.Read(slot, reader)),
            slot.Symbol
        );

    private void ExposeParts(Value value, IOperation cause)
    {
        // A set's own collection is watched wherever its member is named, so only a direct handing over counts for it.
        foreach (var part in Origins.PartsOf(value).ToList())
        {
            if (
                value is not Instance
                || part is not ListRef { FilledHolders.Count: > 0 } and not ListRef { Holder: not null }
            )
            {
                Expose(part, cause);
            }
        }
    }

    private void Initialise(Value made, IObjectOrCollectionInitializerOperation? initialiser)
    {
        if (initialiser is null)
        {
            return;
        }

        var outer = initialised;
        foreach (var step in initialiser.Initializers)
        {
            initialised = made;
            if (step is IMemberInitializerOperation nested)
            {
                Initialise(interpreter.Evaluate(nested.InitializedMember), nested.Initializer);
            }
            else
            {
                interpreter.Evaluate(step);
            }
        }

        initialised = outer;
    }
}
