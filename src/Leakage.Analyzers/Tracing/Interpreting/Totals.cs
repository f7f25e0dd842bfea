namespace Leakage.Analyzers.Tracing;

/// <summary>Adds inputs, shares and running totals.</summary>
internal sealed class Totals(Interpreter interpreter)
{
    private const int MaxRuns = 100_000;

    /// <summary>A known offset subtracts out of a revealed sum.</summary>
    public static bool IsNothing(Value value) => value is Constant or GroupKey or Unknown { IsNeutral: true };

    public Value Add(IOperation operation, Value left, Value right)
    {
        var shares = new Shares(interpreter, operation);
        var arithmetic = new Arithmetic(interpreter, operation);
        var second = shares.Reduce(right);
        return Alternatives.Map(shares.Reduce(left), one =>
            Alternatives.Map(second, other =>
                TryAdd(one, other) ?? arithmetic.Function([one, other], Distortion.Encoded)
            )
        );
    }

    /// <summary>The total of a collection.</summary>
    public Value Sum(IOperation operation, Sequence elements)
    {
        var terms = elements.Parts.Select(part => part is PeopleRun run ? new Amount([run]) : part);
        return terms.Aggregate<Value, Value>(Constant.Zero, (total, term) => AddTerm(operation, total, term));
    }

    /// <summary>Null where the result is not linear in known people.</summary>
    public Value? TryAdd(Value left, Value right)
    {
        switch (left, right)
        {
            case (Growing total, not Growing):
                return Grow(total, right);
            case (not Growing, Growing total):
                return Grow(total, left);
            case (Amount first, Amount second) when first.Runs.Count + second.Runs.Count <= MaxRuns:
                return new Amount([.. first.Runs, .. second.Runs]);
            case (Secret first, Secret second) when first.IsSameInput(second):
                return first with
                {
                    Weight = first.Weight + second.Weight,
                    Shift = first.Shift + second.Shift,
                    IsConverted = true,
                };
            case (Secret or Amount or Derived, _) when IsNothing(right):
                return Shifted(left, right);
            case (_, Secret or Amount or Derived) when IsNothing(left):
                return Shifted(right, left);
            default:
                return null;
        }
    }

    private static Value Shifted(Value value, Value by) =>
        value switch
        {
            Secret secret => secret with { IsConverted = true, Shift = secret.Shift + (Arithmetic.NumberOf(by) ?? 0) },
            Derived derived => derived with { Selection = null },

            // A total is shifted once, and not each person in it.
            Amount amount => new Amount([
                .. amount.Runs.Select(run =>
                    run with
                    {
                        Element = Shifted(run.Element, amount.IsOnePerson ? by : Constant.Zero),
                    }
                ),
            ]),
            _ => value,
        };

    private Value AddTerm(IOperation operation, Value total, Value term) =>
        total is Constant { Content: double sum } && term is Constant { Content: double number }
            ? new Constant(sum + number)
            : Add(operation, total, term);

    private Growing Grow(Growing total, Value term)
    {
        if (term is Unknown { IsNeutral: true })
        {
            return total;
        }

        var condition = interpreter.Flow.ConditionSince(total.Accumulation.GuardCount);
        return total.Plus(new Addition(term, condition, isElement: false));
    }
}
