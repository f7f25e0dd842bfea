using Leakage.Tables;

namespace Leakage.Analyzers.Tracing;

/// <summary>One call of a query method, whose collections have been read.</summary>
internal sealed class Query(Interpreter interpreter, Call call)
{
    private readonly PeopleQueries people = new(interpreter);

    public IOperation Operation => call.Operation;

    public Sequence Source => SequenceAt(0);

    public bool HasFunction => call.Operands.Count > 1 && MarkedCall.SignatureOf(call.Operands[1].Type) is not null;

    public Slicing Slicing => new(interpreter, Operation);

    public SetOperators SetOperators => new(interpreter, Operation);

    private Traced TracedSource => call.Operands[0].Traced;

    public Value ValueAt(int index) => call.Operands[index].Value;

    public Sequence SequenceAt(int index) => interpreter.Collections.SequenceOf(ValueAt(index), Operation);

    public Sequence Window() => Slicing.Window(Source, ValueAt(1), call.Operands.ElementAtOrDefault(2)?.Value);

    public Sequence Where() => people.Where(TracedSource, call.Operands[1], Operation);

    public Sequence Select() =>
        people.Select(
            TracedSource with
            {
                Value = Slicing.WithoutHeading(Source, call.Operands[0].Type),
            },
            call.Operands[1],
            Operation
        );

    public Sequence Distinct() =>
        new Groupings(interpreter).DistinctKeys(Source, Operation)
        ?? SetOperators.Sift(Source, Sequence.Empty, keepsShared: false);

    public Value? Contains() =>
        Source.HasNoRuns
            ? Truths.Any([
                .. Source.Parts.Select(element => Comparisons.Compare(Operation, ValueAt(1), Relation.Equal, element)),
            ])
            : null;

    public Value SelectMany()
    {
        Value joined = Sequence.Empty;
        var resultSelector = call.Operands.ElementAtOrDefault(2);
        var source = Slicing.WithoutHeading(Source, call.Operands[0].Type);
        string? name = ((resultSelector ?? call.Operands[1]).Value as Closure)
            ?.Method.Parameters.FirstOrDefault()
            ?.Name;
        var results = new List<Value>();
        var summary = new LoopSummary(interpreter, Operation);
        interpreter.Loops.ForEach(TracedSource with { Value = source }, Operation, name, summary, element =>
            results.Add(Expand(element, resultSelector))
        );
        MarkFunctionsUsed();
        if (!source.HasNoRuns)
        {
            var reason = source.Runs.First().Obstacle
                ?? Reason.NotFollowed(Operation, "makes several elements of each person, which is not traced");
            return Collections.Undeclared(Unknown.From(reason, [source, .. results]));
        }

        if (results.TrueForAll(result => result is Sequence))
        {
            var all = Sequence.Concat([.. results.Cast<Sequence>()]);
            return all with { IsOrdered = all.IsOrdered && source.IsOrdered };
        }

        return results.Aggregate(joined, (all, result) => Collections.Join(all, result, Operation));
    }

    public Value? GroupBy()
    {
        var byName = call.Operands.Skip(2).ToDictionary(operand => operand.Parameter!.Name);
        if (byName.ContainsKey("comparer"))
        {
            return null;
        }

        byName.TryGetValue("elementSelector", out var elementSelector);
        var groups = interpreter.Dependencies.Capture(() =>
            new Groupings(interpreter).GroupBy(TracedSource, call.Operands[1], elementSelector, Operation)
        );
        interpreter.Dependencies.Use(groups);
        if (!byName.TryGetValue("resultSelector", out var resultSelector))
        {
            return groups.Value;
        }

        var results = new List<Value>();
        var source = groups with { Dependencies = [.. TracedSource.Dependencies, .. groups.Dependencies] };
        interpreter.Loops.ForEach(source, Operation, name: null, new LoopSummary(interpreter, Operation), group =>
        {
            var key = (group.Value as Sequence)?.Key ?? new Unknown(Reason.RunTime(Operation), []);
            results.Add(interpreter.Delegates.Apply(resultSelector, group with { Value = key }, group));
        });
        MarkFunctionsUsed();
        return ((Sequence)groups.Value).HasNoRuns
            ? new Sequence([.. results], IsOrdered: false)
            : Collections.Undeclared(Unknown.From(Reason.RunTime(Operation), results));
    }

    /// <summary>The order changes nothing about a sum, but positions in it mean other people.</summary>
    public Sequence OrderBy()
    {
        var keys = HasFunction ? people.Apply(TracedSource, call.Operands[1], Operation) : [];
        var inputs = HasFunction ? keys.Select(key => key.Value) : Source.Runs.Select(run => run.Element);
        List<string> orderedBy =
        [
            .. inputs
                .Select(key => key as Secret ?? (key as Derived)?.Input)
                .OfType<Secret>()
                .Select(key => key.Property?.Name ?? ""),
        ];

        // A key that is not the element's own, such as a random number, gives a new order each time.
        bool isRepeatable = keys.TrueForAll(key => key.Value is Secret or ColumnValue);
        object how = isRepeatable ? (call.Method.Name, string.Join(",", orderedBy)) : new object();
        var reordered = Slicing.Reordered(Source, how);
        return reordered.With(
            reordered.Parts.Select(part =>
                part is PeopleRun run ? run with { OrderedBy = [.. run.OrderedBy, .. orderedBy] } : part
            )
        );
    }

    public Value Sum() =>
        new Totals(interpreter).Sum(
            Operation,
            HasFunction ? people.Select(TracedSource, call.Operands[1], Operation) : Source
        );

    /// <summary>Inside a marked method only the people matter. Elsewhere the divisor would be a weight.</summary>
    public Value Average()
    {
        var total = Sum();
        return interpreter.Protocol is not null && total is Amount
            ? total
            : Unknown.From(Reason.NotFollowed(Operation, "divides by a count that is known only at run time"), total);
    }

    /// <summary>A loop with one variable.</summary>
    public Value Aggregate()
    {
        bool hasSeed = call.Operands.Count == 3;
        var function = call.Operands[call.Operands.Count - 1];
        var nothing = new Unknown(Reason.RunTime(Operation), []) { IsNeutral = true };
        var total = interpreter.Memory.Create(hasSeed ? call.Operands[1].Traced : Traced.Plain(nothing));
        interpreter.Loops.ForEach(
            TracedSource,
            Operation,
            name: null,
            new LoopSummary(interpreter, Operation),
            element =>
            {
                var before = interpreter.Dependencies.Capture(() => interpreter.Variables.Read(total, Operation));
                bool isFirst = !hasSeed && before.Value == nothing && !Visits.In(element.Value).Any();
                var after = isFirst
                    ? element
                    : interpreter.Dependencies.Capture(() => interpreter.Delegates.Apply(function, before, element));
                interpreter.Memory.Write(total, after);
            }
        );
        MarkFunctionsUsed();

        var result = interpreter.Variables.Read(total, Operation);
        return hasSeed || Source.HasNoRuns || KeepsWeights(result)
            ? result
            : Unknown.From(Reason.NotLinear(Operation, "treats its first element unlike the others"), result);
    }

    /// <summary>For a method whose result is not traced, but whose functions may reveal sums or change something.</summary>
    public Value ApplyAll()
    {
        var functions = call
            .Operands.Skip(1)
            .Where(operand => MarkedCall.SignatureOf(operand.Type) is not null)
            .ToList();
        List<Value> results =
        [
            .. functions
                .SelectMany(function => people.Apply(TracedSource, function, Operation))
                .Select(applied => applied.Value),
        ];
        if (call.Method.ReturnsVoid)
        {
            return Constant.Null;
        }

        var reason = Reason.NotFollowed(Operation, "is not a call that is traced");
        bool givesElements = call.Method.Name != "ToDictionary" || functions.Count < 2;
        return interpreter.Unknown(
            call.ResultType,
            Unknown.From(reason, givesElements ? [Source] : results) with
            {
                PartialSum = PartialSumIn(results),
            }
        );
    }

    private static IOperation? PartialSumIn(List<Value> results) =>
        results.OfType<Unknown>().Select(result => result.PartialSum).FirstOrDefault(sum => sum is not null);

    private Value Expand(Traced element, Operand? resultSelector)
    {
        var inner = interpreter.Dependencies.Capture(() =>
            interpreter.Collections.Elements(interpreter.Delegates.Apply(call.Operands[1], element), Operation)
        );
        interpreter.Dependencies.Use(inner);
        if (resultSelector is null)
        {
            return inner.Value;
        }

        return Alternatives.Map(inner.Value, elements =>
            people.Select(inner with { Value = elements }, resultSelector, Operation, element)
        );
    }

    /// <summary>Over an empty collection they are never called, which is no reason to run them with unknown arguments.</summary>
    private void MarkFunctionsUsed()
    {
        foreach (var closure in call.Values.OfType<Closure>())
        {
            interpreter.Delegates.MarkUsed(closure);
        }
    }

    private bool KeepsWeights(Value total)
    {
        var shares = new Shares(interpreter, Operation);
        var weights = Source.Runs.Select(run => (shares.Reduce(run.Element) as Secret)?.Weight);
        return total is not Amount amount
            || amount.Runs.Select(run => (run.Element as Secret)?.Weight).SequenceEqual(weights);
    }
}
