using Leakage.Analyzers.Declarations;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>One call of a method with [SecureAdd].</summary>
internal sealed class SecureAddition(Interpreter interpreter, Call call, AdditionMark mark)
{
    private readonly Shares shares = new(interpreter, call.Operation);
    private readonly Totals totals = new(interpreter);

    public Value Add()
    {
        var destination = call.Operands.FirstOrDefault(operand =>
            mark.Into is not null && (operand.Parameter?.Name ?? AdditionMark.Instance) == mark.Into
        );
        var sumType = destination?.Type ?? call.ResultType.WithoutTask();
        var addends = call.Operands.Where(operand => operand != destination && IsAddend(operand, sumType)).ToList();
        var sum = addends
            .Select(TotalOf)
            .Aggregate<Value, Value>(Constant.Zero, (total, term) =>
                total is Constant ? term : totals.Add(call.Operation, total, term)
            );
        if (mark.Into is null)
        {
            return sum is Constant ? new Unknown(Reason.RunTime(call.Operation), []) { IsNeutral = true } : sum;
        }

        if (destination is null)
        {
            return Unknown.From(Reason.NotFollowed(call.Operation, $"has no '{mark.Into}' to add into"), call.Values);
        }

        var traced = new Traced(sum, [.. call.Operands.SelectMany(operand => operand.Traced.Dependencies).Distinct()]);
        Store(destination, traced, KeepsOldValue(destination, addends));
        return destination.Value;
    }

    /// <summary>Keys and contexts are no addends. A value of the sum's own type is one, even if nothing is known of it.</summary>
    private bool IsAddend(Operand operand, ITypeSymbol? sumType)
    {
        var type = operand.Type.ElementType() ?? operand.Type;
        bool isOfSumType = Symbols.Comparer.Equals(type, sumType) || Symbols.Comparer.Equals(operand.Type, sumType);
        bool isPersonal = Visits.In(operand.Value).Any() || Origins.DeclaredIn(operand.Value).Any();
        bool isShareOfAccumulator =
            !operand.IsReceiver
            && mark.Into == AdditionMark.Instance
            && call.Arguments.Count(argument => !argument.IsOmitted) == 1;
        return isOfSumType
            || isShareOfAccumulator
            || (isPersonal && !(operand.IsReceiver && operand.Value is Instance));
    }

    private Value TotalOf(Operand operand)
    {
        if (!operand.Type.CanHoldPeople() || operand.Value is Secret or Amount or Growing)
        {
            return shares.Reduce(operand.Value);
        }

        return Alternatives.Map(interpreter.Collections.Elements(operand.Value, operand.Operation), elements =>
            totals.Sum(call.Operation, (Sequence)elements)
        );
    }

    /// <summary>
    /// <c>AddInplace(total, x)</c> keeps the total, and <c>Add(x, y, result)</c> overwrites it. With a collection the
    /// signature does not tell, which gives null.
    /// </summary>
    private static bool? KeepsOldValue(Operand destination, List<Operand> addends)
    {
        if (destination.Parameter?.RefKind == RefKind.Out)
        {
            return false;
        }

        if (destination.IsReceiver)
        {
            return true;
        }

        return addends.Exists(addend => addend.Type.CanHoldPeople()) ? null : addends.Count < 2;
    }

    private void Store(Operand destination, Traced sum, bool? keepsOldValue)
    {
        bool isByReference = destination.Parameter?.RefKind is RefKind.Ref or RefKind.Out;
        if (destination.Value is Instance instance && !isByReference)
        {
            StoreInObject(instance, sum, keepsOldValue);
            return;
        }

        if (!isByReference && destination.Operation.WithoutConversions() is not ILocalReferenceOperation)
        {
            var reason = Reason.NotFollowed(
                destination.Operation,
                "is added into, but is neither a local nor an object that this code made"
            );
            interpreter.Observe(new Problem(call.Operation, interpreter.Context, reason));
            return;
        }

        if (
            destination.Value is Amount { Runs: [{ Holder: { } holder, Element: Secret { IsConverted: false } }] }
            && !isByReference
        )
        {
            interpreter.Observe(new Change(call.Operation, interpreter.Context, holder, ChangeKind.Possible));
        }

        var total = Combine(shares.Reduce(destination.Value), sum.Value, keepsOldValue);
        interpreter.Assignments.Assign(
            destination.Operation.WithoutConversions(),
            sum with
            {
                Value = total,
            },
            call.Operation
        );
    }

    private void StoreInObject(Instance instance, Traced sum, bool? keepsOldValue)
    {
        var held = interpreter.Dependencies.Capture(() => interpreter.Variables.Read(instance.Held, call.Operation));
        bool wasMadeEmpty = instance.Facts.MadeFrom is null or Constant;
        var total = Combine(held.Value, sum.Value, keepsOldValue == true || wasMadeEmpty ? keepsOldValue : null);
        if (keepsOldValue != true && !wasMadeEmpty)
        {
            total = Unclear(instance, sum.Value);
        }

        interpreter.Variables.Write(
            instance.Held,
            new Traced(total, [.. held.Dependencies, .. sum.Dependencies]),
            call.Operation
        );
    }

    private Value Combine(Value old, Value sum, bool? keepsOldValue)
    {
        if (keepsOldValue == false || Totals.IsNothing(old))
        {
            return sum;
        }

        return keepsOldValue is null ? Unclear(old, sum) : totals.Add(call.Operation, old, sum);
    }

    private Unknown Unclear(Value old, Value sum) =>
        Unknown.From(
            Reason.NotFollowed(call.Operation, "may keep or overwrite what its destination held; give it a new one"),
            old,
            sum
        );
}
