using Leakage.Tables;

namespace Leakage.Analyzers.Tracing;

/// <summary>LINQ, and the like methods of lists, spans, queryables and asynchronous streams.</summary>
internal sealed class Queries(Interpreter interpreter)
{
    /// <summary>
    /// By name and number of operands, the source included. An "Async" suffix and a cancellation token are left out.
    /// A method gives null where its arguments are not the ones that it knows.
    /// </summary>
    private static readonly Dictionary<(string Name, int Operands), Func<Query, Value?>> Methods = new()
    {
        [("Concat", 2)] = query => Collections.Join(query.Source, query.SequenceAt(1), query.Operation),
        [("Append", 2)] = query => Collections.Join(query.Source, Sequence.Just(query.ValueAt(1)), query.Operation),
        [("Prepend", 2)] = query => Collections.Join(Sequence.Just(query.ValueAt(1)), query.Source, query.Operation),
        [("Take", 2)] = query => query.Slicing.Take(query.Source, query.ValueAt(1)),
        [("Skip", 2)] = query => query.Slicing.Skip(query.Source, query.ValueAt(1)),
        [("TakeLast", 2)] = query => query.Slicing.TakeLast(query.Source, query.ValueAt(1)),
        [("SkipLast", 2)] = query => query.Slicing.SkipLast(query.Source, query.ValueAt(1)),
        [("AsSpan", 2)] = query => query.Window(),
        [("AsSpan", 3)] = query => query.Window(),
        [("AsMemory", 2)] = query => query.Window(),
        [("AsMemory", 3)] = query => query.Window(),
        [("Slice", 2)] = query => query.Window(),
        [("Slice", 3)] = query => query.Window(),
        [("GetRange", 3)] = query => query.Window(),
        [("First", 1)] = query => query.Slicing.Element(query.Source, Constant.Zero),
        [("Last", 1)] = query => query.Slicing.Element(query.Source, new FromEnd(new Constant(1.0))),
        [("ElementAt", 2)] = query => query.Slicing.Element(query.Source, query.ValueAt(1)),
        [("Reverse", 1)] = query => Slicing.Reordered(query.Source, "reversed"),
        [("Count", 1)] = query => Counting.Count(query.Source, query.Operation),
        [("LongCount", 1)] = query => Counting.Count(query.Source, query.Operation),
        [("Count", 2)] = query => query.HasFunction ? Counting.Count(query.Where(), query.Operation) : null,
        [("LongCount", 2)] = query => query.HasFunction ? Counting.Count(query.Where(), query.Operation) : null,
        [("Any", 1)] = query =>
            Comparisons.Compare(
                query.Operation,
                Counting.Count(query.Source, query.Operation),
                Relation.Greater,
                Constant.Zero
            ),
        [("Contains", 2)] = query => query.Contains(),
        [("Union", 2)] = query =>
            query.SetOperators.Sift(
                Sequence.Concat([query.Source, query.SequenceAt(1)]),
                Sequence.Empty,
                keepsShared: false
            ),
        [("Except", 2)] = query => query.SetOperators.Sift(query.Source, query.SequenceAt(1), keepsShared: false),
        [("Intersect", 2)] = query => query.SetOperators.Sift(query.Source, query.SequenceAt(1), keepsShared: true),
        [("Distinct", 1)] = query => query.Distinct(),
        [("ToHashSet", 1)] = query => query.Distinct() with { IsOrdered = false },
        [("Select", 2)] = query => query.Select(),
        [("ConvertAll", 2)] = query => query.Select(),
        [("Where", 2)] = query => query.Where(),
        [("FindAll", 2)] = query => query.Where(),
        [("SelectMany", 2)] = query => query.SelectMany(),
        [("SelectMany", 3)] = query => query.SelectMany(),
        [("GroupBy", 2)] = query => query.GroupBy(),
        [("GroupBy", 3)] = query => query.GroupBy(),
        [("GroupBy", 4)] = query => query.GroupBy(),
        [("ToLookup", 2)] = query => query.GroupBy(),
        [("ToLookup", 3)] = query => query.GroupBy(),
        [("Order", 1)] = query => query.OrderBy(),
        [("OrderDescending", 1)] = query => query.OrderBy(),
        [("OrderBy", 2)] = query => query.OrderBy(),
        [("OrderBy", 3)] = query => query.OrderBy(),
        [("OrderByDescending", 2)] = query => query.OrderBy(),
        [("OrderByDescending", 3)] = query => query.OrderBy(),
        [("ThenBy", 2)] = query => query.OrderBy(),
        [("ThenBy", 3)] = query => query.OrderBy(),
        [("ThenByDescending", 2)] = query => query.OrderBy(),
        [("ThenByDescending", 3)] = query => query.OrderBy(),
        [("Sum", 1)] = query => query.Sum(),
        [("Sum", 2)] = query => query.Sum(),
        [("Average", 1)] = query => query.Average(),
        [("Average", 2)] = query => query.Average(),
        [("Aggregate", 2)] = query => query.Aggregate(),
        [("Aggregate", 3)] = query => query.Aggregate(),
    };

    /// <summary>They give the same collection under another type, or with a hint to a database.</summary>
    private static readonly HashSet<string> Views =
    [
        "AsEnumerable",
        "AsSpan",
        "AsMemory",
        "AsReadOnly",
        "AsQueryable",
        "Cast",
        "AsAsyncEnumerable",
        "ToAsyncEnumerable",
        "ToBlockingEnumerable",
        "AsNoTracking",
        "AsNoTrackingWithIdentityResolution",
        "AsTracking",
        "AsSplitQuery",
        "AsSingleQuery",
        "TagWith",
        "TagWithCallSite",
        "Include",
        "ThenInclude",
    ];

    /// <summary>They give a new collection with the same elements.</summary>
    private static readonly HashSet<string> Copies =
    [
        "ToArray",
        "ToList",
        "ToImmutableArray",
        "ToImmutableList",
        "Clone",
        "WhenAll",
    ];

    /// <summary>They call their functions for each element, at once, and give something that is not traced.</summary>
    private static readonly HashSet<string> Appliers =
    [
        "ForEach",
        "ToDictionary",
        "Min",
        "Max",
        "MinBy",
        "MaxBy",
        "Any",
        "All",
        "First",
        "FirstOrDefault",
        "Last",
        "LastOrDefault",
        "Single",
        "SingleOrDefault",
        "Exists",
        "TrueForAll",
        "Find",
        "FindLast",
        "FindIndex",
        "TakeWhile",
        "SkipWhile",
        "DistinctBy",
    ];

    /// <summary>Null for a method that is not known.</summary>
    public Value? TryRun(Call call)
    {
        call = call with
        {
            Operands =
            [
                .. call.Operands.Where(operand =>
                    !operand.IsOmitted && operand.Type?.Name != nameof(CancellationToken)
                ),
            ],
        };
        if (
            call.Operands is not [var source, ..]
            || !(source.Type.IsCollection() || source.Operation.WithoutConversions().Type.IsCollection())
            || source.Value is Secret { Visit.Population.IsGrouping: false } or Derived
        )
        {
            return null;
        }

        const string Suffix = "Async";
        string name = call.Method.Name;
        name = name.EndsWith(Suffix, StringComparison.Ordinal) ? name.Substring(0, name.Length - Suffix.Length) : name;
        if (Methods.TryGetValue((name, call.Operands.Count), out var method))
        {
            return Finish(call, () => RunOnEach(call, method));
        }

        if (Views.Contains(name))
        {
            return source.Value;
        }

        if (Copies.Contains(name) && call.Operands.Count == 1)
        {
            return Finish(call, () => RunOnEach(call, query => query.Source.With(query.Source.Parts)));
        }

        if (!Appliers.Contains(name))
        {
            return null;
        }

        Value Apply() => RunOnEach(call, query => query.ApplyAll());
        return FinishesEveryElement(call) ? Apply() : interpreter.Variables.WithUncertainEffects(call.Operation, Apply);
    }

    /// <summary>A search stops early, as a parallel loop does that is given its state. Nobody waits for an async action.</summary>
    private static bool FinishesEveryElement(Call call) =>
        call.Method.Name == "ForEach"
        && call.Operands[call.Operands.Count - 1].Value is Closure { Method: { Parameters.Length: 1, IsAsync: false } };

    /// <summary>The method's result type says whether it runs now, runs on each read, or shares its source's memory.</summary>
    private Value Finish(Call call, Func<Value> run)
    {
        var type = call.ResultType.WithoutTask();
        if (
            type?.Name
                is "IEnumerable"
                    or "IOrderedEnumerable"
                    or "IQueryable"
                    or "IOrderedQueryable"
                    or "IAsyncEnumerable"
                    or "IOrderedAsyncEnumerable"
            && !IsElementOf(call)
        )
        {
            return interpreter.Collections.Defer(call.Operation, run);
        }

        var result = run();
        if (
            result is not (Sequence or Either)
            || IsElementOf(call)
            || type?.Name == "ILookup"
            || !(type.IsCollection() || call.Method.Name == "Clone")
        )
        {
            return result;
        }

        bool isView = type!.Name.Contains("Span") || type.Name.Contains("Memory") || type.Name == "ArraySegment";
        return isView
            ? interpreter.Lists.View(call.Operands[0].Value, result, call.Operation)
            : interpreter.Lists.Create(result) with
            {
                KeepsAll = type.Name != "HashSet",
            };
    }

    private static bool IsElementOf(Call call) => call.Method.OriginalDefinition.ReturnType is ITypeParameterSymbol;

    /// <summary>Reads the collections among the operands, and runs the method for each thing that the operands can be.</summary>
    private Value RunOnEach(Call call, Func<Query, Value?> method, int index = 0)
    {
        if (index == call.Operands.Count)
        {
            return method(new Query(interpreter, call)) ?? new UnknownCall(interpreter, call).Run(input: null);
        }

        var operand = call.Operands[index];
        bool isCollection = index == 0 || (operand.Parameter?.OriginalDefinition.Type.IsCollection() == true);
        var read = isCollection
            ? interpreter.Dependencies.Capture(() =>
                interpreter.Collections.Elements(interpreter.Dependencies.Use(operand.Traced), operand.Operation)
            )
            : operand.Traced;
        interpreter.Dependencies.Use(read);

        Value Continue(Value value)
        {
            var operands = call.Operands.Select(
                (other, place) => place == index ? operand with { Traced = read with { Value = value } } : other
            );
            return RunOnEach(call with { Operands = [.. operands] }, method, index + 1);
        }

        return Visits.In(read.Value).Any() && !isCollection
            ? Continue(read.Value)
            : Alternatives.Map(read.Value, Continue);
    }
}
