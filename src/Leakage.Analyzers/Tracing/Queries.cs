using Leakage.Tables;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Traces LINQ, and the other methods of .NET that take a collection to a collection.</summary>
internal sealed class Queries(Tracer tracer)
{
    public static readonly HashSet<string> Copies =
    [
        "ToArray",
        "ToList",
        "AsEnumerable",
        "AsSpan",
        "AsMemory",
        "AsReadOnly",
        "AsQueryable",
        "Cast",
        "ToImmutableArray",
        "ToImmutableList",
        "Clone",
    ];

    private static readonly Items Nothing = new([]);

    /// <summary>Null for a call that is not such a method.</summary>
    public Value? Call(IInvocationOperation call)
    {
        var operands = call.Operands();
        if (!call.TargetMethod.IsFramework() || call.TargetMethod.ContainingType.Name == "ParallelEnumerable")
        {
            return null;
        }

        return Generated(call, operands)
            ?? (
                operands.Count > 0
                && operands[0].WithoutConversions().Type.IsCollection() | operands[0].Type.IsCollection()
                    ? ByPosition(call, operands) ?? AsSets(call, operands) ?? ByLambda(call, operands)
                    : null
            );
    }

    public Items Groups(IOperation call, IOperation source, IOperation keySelector, IOperation? elementSelector)
    {
        var groups = new List<(string Key, People Part)>();
        foreach (var run in Sequences.AsPeople(tracer.Evaluate(source), source).Runs)
        {
            var key = tracer.Lambdas.ApplyToEach(keySelector, run);
            var element = elementSelector is null ? run.Element : tracer.Lambdas.ApplyToEach(elementSelector, run);
            groups.AddRange(
                Cells(run, key, keySelector)
                    .Select(cell =>
                        (
                            cell.Key,
                            new People(
                                [run with { Rows = cell.Rows, Element = element }],
                                IsOrdered: false,
                                cell.Value,
                                cell.Label
                            )
                        )
                    )
            );
        }

        return new Items(
            [
                .. groups.GroupBy(
                    group => group.Key,
                    (_, same) =>
                        same.First().Part with
                        {
                            Runs = ((People)Sequences.Concat(call, [.. same.Select(group => group.Part)])).Runs,
                        }
                ),
            ],
            IsOrdered: false
        );
    }

    /// <summary>A run's rows by the value of an expression made of columns.</summary>
    private List<(string Key, RowSet Rows, Value Value, string Label)> Cells(Run run, Value key, IOperation operation)
    {
        List<Column> columns = [.. Columns(key)];
        var rows = run.Rows ?? throw UntracedException.At(operation, "groups people who have no roster");
        return
        [
            .. rows.GroupBy(columns, tracer.Declared.Cancellation)
                .Where(cell => run.Set.Roster!.Elements(cell) > 0)
                .Select(cell =>
                    (cell.CellKey(columns), cell, Fixed(key, cell), tracer.Declared.Files.Label(cell, columns))
                ),
        ];

        IEnumerable<Column> Columns(Value value) =>
            value switch
            {
                Cell { Group: null } cell => [cell.Column],
                Composite composite => composite.Parts.SelectMany(part => Columns(part.Value)),
                Constant => [],
                Unknown unknown => throw unknown.Refusal,
                _ => throw UntracedException.At(
                    operation,
                    value is Secret
                        ? "depends on the private input"
                        : "is not a column, or a tuple or anonymous type of columns"
                ),
            };

        static Value Fixed(Value value, RowSet cell) =>
            value switch
            {
                Cell own => own with { Group = cell },
                Composite composite => new Composite([
                    .. composite.Parts.Select(part => (part.Name, Fixed(part.Value, cell))),
                ]),
                _ => value,
            };
    }

    private Items? Generated(IInvocationOperation call, List<IOperation> operands)
    {
        switch (call.TargetMethod.ContainingType.Name, call.TargetMethod.Name, operands.Count)
        {
            case ("Enumerable" or "Array", "Empty", 0):
                return Nothing;
            case ("Enumerable", "Range", 2):
                long start = tracer.Integer(operands[0]),
                    count = tracer.Integer(operands[1]);
                return count <= Limits.ExecutionsPerSite
                    ? new Items([
                        .. Enumerable
                            .Range(0, (int)Math.Max(0, count))
                            .Select(offset => new Constant((double)(start + offset))),
                    ])
                    : throw UntracedException.OverLimit(
                        "This range has too many numbers to unroll",
                        Limits.ExecutionsPerSite,
                        call.Syntax
                    );
            case ("Enum", "GetValues", _)
                when (
                    call.TargetMethod.TypeArguments.FirstOrDefault()
                    ?? (operands.FirstOrDefault() as ITypeOfOperation)?.TypeOperand
                )
                    is { TypeKind: TypeKind.Enum } type:
                return new Items(
                    [
                        .. type.GetMembers()
                            .OfType<IFieldSymbol>()
                            .Where(member => member.HasConstantValue)
                            .Select(member => Tracer.ConstantOf(member.ConstantValue, type)),
                    ],
                    IsOrdered: false
                );
            default:
                return null;
        }
    }

    private Value? ByPosition(IInvocationOperation call, List<IOperation> operands)
    {
        string name = call.TargetMethod.Name;
        var range = operands.Count == 2 ? operands[1].WithoutConversions() as IRangeOperation : null;
        Value Slice(Func<long, (long, long)> bounds) => Sequences.Slice(tracer.Evaluate(operands[0]), call, bounds);
        long UpTo(long length) => Math.Max(0, Math.Min(length, tracer.Integer(operands[1])));
        return (name, operands.Count) switch
        {
            (_, 1) when Copies.Contains(name) => Plain(tracer.Evaluate(operands[0])),
            ("Concat", 2) => Sequences.Concat(call, [tracer.Evaluate(operands[0]), tracer.Evaluate(operands[1])]),
            ("Append", 2) => Sequences.Concat(
                call,
                [tracer.Evaluate(operands[0]), Sequences.Just(tracer.Evaluate(operands[1]))]
            ),
            ("Prepend", 2) => Sequences.Concat(
                call,
                [Sequences.Just(tracer.Evaluate(operands[1])), tracer.Evaluate(operands[0])]
            ),
            ("Take" or "AsSpan" or "AsMemory", 2) when range is not null => Slice(length =>
                tracer.Collections.Bounds(range, length) is var (from, to) && name == "Take"
                    ? (
                        Math.Min(Math.Max(0, from), Math.Max(0, Math.Min(length, to))),
                        Math.Max(0, Math.Min(length, to))
                    )
                    : (from, to)
            ),
            ("Take", 2) => Slice(length => (0, UpTo(length))),
            ("Skip", 2) => Slice(length => (UpTo(length), length)),
            ("TakeLast", 2) => Slice(length => (length - UpTo(length), length)),
            ("SkipLast", 2) => Slice(length => (0, length - UpTo(length))),
            ("AsSpan" or "AsMemory" or "Slice", 2) => Slice(length =>
                (tracer.Collections.Position(operands[1], length), length)
            ),
            ("AsSpan" or "AsMemory" or "Slice" or "GetRange", 3) => Slice(_ =>
                (tracer.Integer(operands[1]), tracer.Integer(operands[1]) + tracer.Integer(operands[2]))
            ),
            ("First", 1) => Sequences.Only(Slice(_ => (0, 1))),
            ("Last", 1) => Sequences.Only(Slice(length => (length - 1, length))),
            ("ElementAt", 2) => tracer.Collections.Index(call, operands[0], operands[1]),
            ("Reverse", 1) when !call.TargetMethod.ReturnsVoid => Unordered(tracer.Evaluate(operands[0])),
            ("Count" or "LongCount", 1) => Sequences.Count(tracer.Evaluate(operands[0]), call),
            ("Any", 1) => new Constant(Sequences.Count(tracer.Evaluate(operands[0]), call).Content is > 0.0),
            _ => null,
        };
    }

    private Value? AsSets(IInvocationOperation call, List<IOperation> operands) =>
        (call.TargetMethod.Name, operands.Count) switch
        {
            ("Union", 2) => tracer.Collections.Sift(
                call,
                Sequences.Concat(call, [tracer.Evaluate(operands[0]), tracer.Evaluate(operands[1])]),
                Nothing,
                keepsShared: false
            ),
            ("Except" or "Intersect", 2) => tracer.Collections.Sift(
                call,
                tracer.Evaluate(operands[0]),
                tracer.Evaluate(operands[1]),
                keepsShared: call.TargetMethod.Name == "Intersect"
            ),
            ("Distinct", 1) => Distinct(call, tracer.Evaluate(operands[0])),
            ("ToHashSet", 1) => Unordered(Distinct(call, tracer.Evaluate(operands[0]))),
            ("Contains", 2 or 3)
                when operands.Count == 2 || call.Arguments.Last().ArgumentKind == ArgumentKind.DefaultValue =>
                tracer.Evaluate(operands[0]) is Items items && tracer.Evaluate(operands[1]) is var sought
                    ? Predicates.Combine(
                        call,
                        [.. items.All.Select(item => Predicates.Compare(call, sought, Relation.Equal, item))],
                        needsAll: false
                    )
                    : throw UntracedException.At(call, "searches something other than a list of constants"),
            _ => null,
        };

    /// <summary>The distinct values of some columns are the keys of a grouping by them.</summary>
    private Value Distinct(IOperation call, Value source) =>
        source is People people && people.Runs.All(run => run.Element is Cell or Composite)
            ? new Items(
                [
                    .. people
                        .Runs.SelectMany(run => Cells(run, run.Element, call))
                        .GroupBy(cell => cell.Key, (_, same) => same.First().Value),
                ],
                IsOrdered: false
            )
            : tracer.Collections.Sift(call, source, Nothing, keepsShared: false);

    private Value? ByLambda(IInvocationOperation call, List<IOperation> operands)
    {
        switch (call.TargetMethod.Name, operands.Count)
        {
            case ("Select" or "ConvertAll", 2):
                return Select(call, tracer.Evaluate(operands[0]), operands[1]);
            case ("Where" or "FindAll", 2):
                return Where(tracer.Evaluate(operands[0]), operands[1]);
            case ("Count" or "LongCount", 2) when operands[1].Lambda() is not null:
                return Sequences.Count(Where(tracer.Evaluate(operands[0]), operands[1]), call);
            case ("GroupBy" or "ToLookup", 2):
                return Groups(call, operands[0], operands[1], null);
            case ("GroupBy" or "ToLookup", 3) when call.TargetMethod.Parameters[2].Name == "elementSelector":
                return Groups(call, operands[0], operands[1], operands[2]);
            case ("SelectMany", 2 or 3) when tracer.Evaluate(operands[0]) is Items outer:
                return
                    Sequences.Concat(
                        call,
                        [
                            .. outer.All.Select(item =>
                                tracer.Lambdas.Apply(operands[1], item) is var inner && operands.Count == 2
                                    ? inner
                                    : Select(call, inner, operands[2], item)
                            ),
                        ]
                    )
                        is var joined
                    && outer.IsOrdered
                    ? joined
                    : Unordered(joined);
            case ("OrderBy" or "OrderByDescending" or "ThenBy" or "ThenByDescending", 2 or 3):
                var source = tracer.Evaluate(operands[0]);
                return
                    source is People people
                    && people.Runs.Any(run => tracer.Lambdas.ApplyToEach(operands[1], run) is not Cell)
                    ? throw UntracedException.At(call, "orders people by something other than a roster column")
                    : Unordered(source);
            case ("Order" or "OrderDescending", 1) when tracer.Evaluate(operands[0]) is Items items:
                return Unordered(items);
            default:
                return null;
        }
    }

    public Value Select(IOperation call, Value source, IOperation selector, params Value[] before)
    {
        if (source is Items items)
        {
            var results = Sequences.Concat(
                call,
                [
                    .. items.All.Select(item =>
                        Sequences.Just(Tracer.Lazily(() => tracer.Lambdas.Apply(selector, [.. before, item])))
                    ),
                ]
            );
            return items.IsOrdered ? results : Unordered(results);
        }

        var people = Sequences.AsPeople(source, call);
        return new People(
            [.. people.Runs.Select(run => run with { Element = tracer.Lambdas.ApplyToEach(selector, run, before) })],
            people.IsOrdered
        );
    }

    private Value Where(Value source, IOperation predicate)
    {
        if (source is Items items)
        {
            return items with
            {
                All =
                [
                    .. items.All.Where(item =>
                        tracer.Lambdas.Apply(predicate, item) is Constant { Content: bool holds }
                            ? holds
                            : throw UntracedException.At(predicate, "is known only at run time")
                    ),
                ],
            };
        }

        var people = Sequences.AsPeople(source, predicate);
        return new People([.. people.Runs.SelectMany(Filter).Where(run => !run.IsEmpty)], people.IsOrdered);

        Run[] Filter(Run run) =>
            (tracer.Choices.Reads, Predicates.Truth(tracer.Lambdas.ApplyToEach(predicate, run), predicate)) switch
            {
                (int reads, Test test) =>
                [
                    run with
                    {
                        Rows = tracer.Declared.Files.Filter(
                            run.Rows!,
                            test.Condition,
                            isInLoop: tracer.Choices.Reads > reads
                        ),
                    },
                ],
                var (_, constant) => constant is Constant { Content: true } ? [run] : [],
            };
    }

    private static Value Plain(Value value) => value is People people ? people with { Key = null } : value;

    private static Value Unordered(Value value) =>
        value is People people ? new People(people.Runs, IsOrdered: false)
        : value is Items items ? items with { IsOrdered = false }
        : value;
}
