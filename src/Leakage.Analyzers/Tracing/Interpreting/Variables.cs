using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Declares, reads and writes locals and parameters, and every other slot.</summary>
internal sealed class Variables(Interpreter interpreter)
{
    public Slot Declare(ISymbol variable, Traced content)
    {
        var slot = interpreter.Memory.Create(content, variable);
        interpreter.Scope.Declare(variable.Canonical(), slot);
        return slot;
    }

    public void VisitDeclarator(IVariableDeclaratorOperation declarator)
    {
        if (declarator.GetVariableInitializer() is not { } initializer)
        {
            Declare(declarator.Symbol, Traced.Plain(Constant.Zero));
            return;
        }

        var content = interpreter.Trace(initializer.Value);
        if (declarator.Symbol.RefKind == RefKind.Ref)
        {
            interpreter.Assignments.Lose(initializer.Value, declarator);
            content = Traced.Plain(
                Unknown.From(Reason.NotFollowed(initializer.Value, "is taken by reference"), content.Value)
            );
        }

        Declare(declarator.Symbol, content);
    }

    public Value VisitReference(IOperation reference)
    {
        var variable = reference.Referenced()!;
        var slot = interpreter.Scope.Find(variable);
        if (interpreter.Project.Declared.Sets.HolderFor(variable) is { } holder && !HoldsAdmitted(slot))
        {
            return interpreter.Members.ReadHolder(reference, holder, slot is null ? interpreter.Scope.Self : null);
        }

        // A primary constructor's parameter lives on in the object.
        return slot is null
            ? interpreter.Members.ReadField(reference, interpreter.Scope.Self, variable)
            : Read(slot, reference);
    }

    public Value Read(Slot slot, IOperation reader)
    {
        var content = interpreter.Memory.Read(slot);
        if (slot.Lost is not null)
        {
            return slot.Lost;
        }

        if (content is null)
        {
            return new Unknown(Reason.RunTime(reader), []);
        }

        if (slot.Birth < interpreter.Delegates.DeferredSince)
        {
            slot.IsReadLater = true;
            if (slot.LateChange is { } change)
            {
                string text =
                    $"is captured, and may be changed by '{interpreter.Project.Quote(change)}' before this code runs";
                return Unknown.From(new Reason(reader.Syntax, text, Cure.Freeze), content.Value);
            }
        }

        return interpreter.Dependencies.Use(content);
    }

    public void Write(Slot slot, Traced content, IOperation writer)
    {
        if (slot.Birth < interpreter.Delegates.DeferredSince)
        {
            Lose(slot, writer, content.Value);
            return;
        }

        if (slot.IsReadLater && slot.LateChange is null)
        {
            slot.LateChange = writer;
            interpreter.Delegates.MustRunAgain = true;
        }

        interpreter.Memory.Write(slot, content);
    }

    /// <summary>From now on the slot can change at any time.</summary>
    public void Lose(Slot slot, IOperation cause, params IEnumerable<Value> written)
    {
        var earlier = new[] { slot.Content?.Value, slot.Lost }.OfType<Value>();
        slot.Lost = Unknown.From(ChangedBy(cause, slot), earlier.Concat(written));
    }

    /// <summary>Runs code that may really run later, in part or not at all, so that nothing it changes can be relied on.</summary>
    public Value WithUncertainEffects(IOperation cause, Func<Value> run)
    {
        Value result = Constant.Null;
        foreach (var (slot, written) in interpreter.Memory.WritesOf(() => result = run()))
        {
            Lose(slot, cause, written!.Value);
        }

        return result;
    }

    public Reason ChangedBy(IOperation change, Slot slot)
    {
        if (slot.Symbol is null)
        {
            return new Reason(change.Syntax, "changes the collection in a way that is not traced", Cure.Freeze);
        }

        return new Reason(change.Syntax, $"may be changed by '{interpreter.Project.Quote(change)}'", Cure.Freeze)
        {
            Symbol = slot.Symbol,
        };
    }

    /// <summary>For code that is not followed step by step: the variables and collections that it may write become unknown.</summary>
    public void ForgetWrittenIn(IOperation code, Reason reason)
    {
        foreach (
            var mention in code.DescendantsAndSelf()
                .Where(part => part is ILocalReferenceOperation or IParameterReferenceOperation)
        )
        {
            if (interpreter.Scope.Find(mention.Referenced()!) is not { Content: { } content } slot)
            {
                continue;
            }

            if (mention.IsWritten())
            {
                interpreter.Memory.Write(slot, Traced.Plain(Unknown.From(reason, content.Value)));
            }
            else if (content.Value is ListRef { Holder: null } list)
            {
                interpreter.Memory.Write(list.Contents, Traced.Plain(Unknown.From(reason, list)));
            }
        }
    }

    /// <summary>What a ledger admitted is more than a declaration says, so it passes through a declared parameter.</summary>
    private static bool HoldsAdmitted(Slot? slot) =>
        slot?.Content is { } content && Origins.Of(content.Value).Any(origin => origin.IsAdmitted);
}
