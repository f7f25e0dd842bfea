using Leakage.Analyzers.Declarations;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Notes every value that goes into a holder, so that it can be held against the declaration afterwards.</summary>
internal sealed class Fills(Interpreter interpreter)
{
    private TracedProject Project => interpreter.Project;

    /// <summary>A call's arguments go into its parameters.</summary>
    public void Pass(Call call)
    {
        foreach (var operand in call.Operands)
        {
            var parameter = operand.Parameter ?? SetCatalog.ReceiverOf(call.Method);
            if (parameter is not null && Project.Declared.Sets.HolderFor(parameter) is { } holder)
            {
                Record(
                    holder,
                    operand.Operation,
                    operand.Traced,
                    isKept: call.Method.MethodKind == MethodKind.Constructor
                );
            }
        }
    }

    /// <summary>An override can declare a set on a parameter where the method that was named does not.</summary>
    public void PassToImplementation(Call call, IMethodSymbol implementation)
    {
        foreach (
            var (argument, parameter) in call.Arguments.Zip(implementation.Parameters, (argument, parameter) =>
                (argument, parameter)
            )
        )
        {
            if (Project.Declared.Sets.HeldBy(parameter) is not null)
            {
                Record(parameter.Canonical(), argument.Operation, argument.Traced, isKept: false);
            }
        }
    }

    public void Assign(ISymbol holder, Value? owner, Traced content, IOperation writer)
    {
        var value = (writer as IAssignmentOperation)?.Value ?? writer;
        Record(holder, value, content, isKept: true);
        interpreter.Observe(
            new Change(writer, interpreter.Context, holder, ChangeKind.Replace) { IsOnNewObject = owner is Instance }
        );
    }

    /// <summary>A property or a method can be a holder, which its own code fills.</summary>
    public void Return(ISymbol owner, IOperation value, Traced result)
    {
        var member = (owner as IMethodSymbol)?.AssociatedSymbol ?? owner;
        if (Project.Declared.Sets.HolderFor(member) is { } holder)
        {
            Record(holder, value, result, isKept: false);
        }
    }

    /// <summary>Elements are added to a holder's own collection, or written into it.</summary>
    public void Add(ISymbol holder, IOperation value, Sequence elements) =>
        Observe(new Fill(value, interpreter.Context, holder, elements) { IsAddition = true });

    /// <summary>People go into a member that declares none, where other code can take them from.</summary>
    public void Keep(ISymbol member, Value value, IOperation writer)
    {
        List<Population> declared = [.. Origins.DeclaredIn(value)];
        List<ISymbol> aliasOf = value is ListRef list
            ? [.. list.FilledHolders.Append(list.Holder).OfType<ISymbol>()]
            : [];
        if (
            value is ListRef or LazyQuery or Sequence or Unknown
            && declared.Count + aliasOf.Count > 0
            && member.ValueType().CanHoldPeople()
            && member.IsInSource()
        )
        {
            Project.Watch(member);
            interpreter.Observe(new Keeping(writer, interpreter.Context, member, [.. declared], aliasOf));
        }
    }

    private void Record(ISymbol holder, IOperation value, Traced content, bool isKept)
    {
        foreach (var label in content.Dependencies.OfType<Label>())
        {
            label.IsNeeded = true;
        }

        // The alternatives of one value share a context, which tells them from two fills.
        var context = interpreter.Context;
        foreach (var arm in Alternatives.ArmsOf(content.Value).Where(arm => arm.Value is not Constant))
        {
            if (isKept && arm.Value is ListRef list && !list.FilledHolders.Contains(holder, Symbols.Comparer))
            {
                list.FilledHolders.Add(holder);
            }

            bool isOnePerson = !holder.HeldType().IsCollection();
            var people = isOnePerson
                ? Sequence.Just(arm.Value)
                : interpreter.Dependencies.Capture(() => interpreter.Collections.Elements(arm.Value, value)).Value;
            foreach (var elements in Alternatives.ArmsOf(people))
            {
                Observe(
                    new Fill(value, context, holder, (Sequence)elements.Value)
                    {
                        IsLazy = arm.Value is LazyQuery && isKept,
                    }
                );
            }
        }
    }

    private void Observe(Fill fill)
    {
        var parts = fill.People.Parts.Where(part => part is not PeopleRun { Population.IsBlank: true });
        var people = fill.People.With(
            parts.Select(part => AsInput(fill.IsAddition ? ForEveryRound(part, fill.Operation) : part, fill.Operation))
        );
        if (people.Parts.Count == 0 || Origins.Of(people).Any(origin => origin.IsAdmitted))
        {
            return;
        }

        foreach (var member in Origins.Of(people).Select(origin => origin.Member).OfType<ISymbol>())
        {
            Project.Watch(member);
        }

        interpreter.Observe(fill with { People = people });
    }

    /// <summary>A share stands for its input. A row with several parts stays what it is.</summary>
    private Value AsInput(Value part, IOperation cause)
    {
        var shares = new Shares(interpreter, cause);
        if (part is PeopleRun run)
        {
            return shares.ReduceRun(run) is { Element: Secret or Derived } reduced ? reduced : run;
        }

        return shares.Reduce(part) is Amount { IsOnePerson: true } person ? person.Runs[0] : part;
    }

    /// <summary>Adding the typical person of a loop adds all who meet the conditions on the way.</summary>
    private Value ForEveryRound(Value element, IOperation cause)
    {
        if (Visits.In(element).FirstOrDefault() is not { Run: not null } visit)
        {
            return element;
        }

        return new PeopleQueries(interpreter).Chosen(
            visit,
            interpreter.Flow.ConditionSince(visit.GuardCount),
            element,
            cause
        );
    }
}
