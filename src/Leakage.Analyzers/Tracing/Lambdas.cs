using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Applies lambdas: to known values, or to the typical element of a run of people.</summary>
internal sealed class Lambdas(Tracer tracer)
{
    private readonly List<(ISymbol Symbol, Value Value)> bindings = [];

    /// <summary>The run whose typical element a lambda is being applied to.</summary>
    public Run? Current { get; private set; }

    public bool IsApplying { get; private set; }

    /// <summary>Rises whenever a parameter is read.</summary>
    public int Reads { get; private set; }

    public Value? Bound(ISymbol symbol)
    {
        var value = bindings.FindLast(binding => Symbols.Comparer.Equals(binding.Symbol, symbol)).Value;
        Reads += value is null ? 0 : 1;
        return value;
    }

    public Value With(IReadOnlyList<(ISymbol Symbol, Value Value)> more, Func<Value> evaluate)
    {
        bindings.AddRange(more);
        try
        {
            return evaluate();
        }
        finally
        {
            bindings.RemoveRange(bindings.Count - more.Count, more.Count);
        }
    }

    /// <summary>For a captured variable, whose value does not depend on the element.</summary>
    public T Outside<T>(Func<T> evaluate) => Within(null, isApplying: false, evaluate);

    public Value Apply(IOperation function, params Value[] arguments) =>
        Within(Current, isApplying: true, () => Invoke(function, arguments));

    /// <summary>What the function makes of each element of a run. That must come from the element alone, not from other people.</summary>
    public Value ApplyToEach(IOperation function, Run run, params Value[] before)
    {
        if (Current is not null)
        {
            throw UntracedException.At(function, "goes through people once for each of some other people");
        }

        var result = Within(run, isApplying: true, () => Invoke(function, [.. before, run.Element]));
        return HoldsOthers(result) ? throw UntracedException.At(function, "brings in other people's inputs") : result;

        static bool HoldsOthers(Value value) =>
            value is People or Single || (value is Items items && items.All.Any(HoldsOthers));
    }

    private T Within<T>(Run? run, bool isApplying, Func<T> evaluate)
    {
        var outer = (Current, IsApplying);
        (Current, IsApplying) = (run, isApplying);
        try
        {
            return evaluate();
        }
        finally
        {
            (Current, IsApplying) = outer;
        }
    }

    private Value Invoke(IOperation function, Value[] arguments)
    {
        if (
            function.WithoutConversions() is IDelegateCreationOperation { Target: IMethodReferenceOperation reference }
            && arguments is [Secret secret]
            && reference.Method.Parameters is [var parameter]
        )
        {
            return Scalars.Converted(function, secret, parameter.Type, reference.Method.ReturnType, reference.Method);
        }

        if (function.Lambda() is not { } lambda || lambda.Symbol.IsAsync)
        {
            throw UntracedException.At(function, "is not a plain lambda, so what it does is unknown");
        }

        // A further parameter is the element's index, which stays unknown.
        var index = new Unknown(UntracedException.At(function, "depends on each element's position"));
        return lambda.Body.Operations is [IReturnOperation { ReturnedValue: { } result }]
            ? With(
                [
                    .. lambda.Symbol.Parameters.Select(
                        (symbol, i) => ((ISymbol)symbol, i < arguments.Length ? arguments[i] : index)
                    ),
                ],
                () => tracer.Evaluate(result)
            )
            : throw UntracedException.At(
                function,
                "has statements, and only a lambda that is one expression is traced"
            );
    }
}
