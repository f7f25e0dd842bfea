namespace Leakage.Analyzers.Tracing;

/// <summary>Takes elements by position. Declared people need constant positions; undeclared ones keep whatever is known.</summary>
internal sealed class Slicing(Interpreter interpreter, IOperation operation)
{
    /// <summary>The same people in an order that is not known, but is the same for the same <paramref name="how"/>.</summary>
    public static Sequence Reordered(Sequence elements, object how)
    {
        if (elements.Parts is not [PeopleRun { IsDeclared: false } run])
        {
            return new Sequence(elements.Parts, IsOrdered: false);
        }

        return new Sequence([Renumbered(run, how)]);
    }

    /// <summary>Lines of text are not people yet, so skipping a heading leaves nobody out.</summary>
    public static Sequence WithoutHeading(Sequence source, ITypeSymbol? type)
    {
        bool isText = type.ElementType()?.SpecialType == SpecialType.System_String;
        if (
            isText
            && source.Parts is [PeopleRun { IsDeclared: false } lines]
            && lines.From == Position.At(1)
            && lines.To == lines.Population.End
        )
        {
            return source.With([lines with { From = Position.Start }]);
        }

        return source;
    }

    public Sequence Take(Sequence elements, Value count) =>
        count is IndexRange range
            ? Cut(elements, range.From, range.To, isClamped: true)
            : Cut(elements, Constant.Zero, count, isClamped: true);

    public Sequence Skip(Sequence elements, long count) => Skip(elements, new Constant((double)count));

    public Sequence Skip(Sequence elements, Value count) =>
        Cut(elements, count, new FromEnd(Constant.Zero), isClamped: true);

    public Sequence TakeLast(Sequence elements, Value count) =>
        Cut(elements, new FromEnd(count), new FromEnd(Constant.Zero), isClamped: true);

    public Sequence SkipLast(Sequence elements, Value count) =>
        Cut(elements, Constant.Zero, new FromEnd(count), isClamped: true);

    public Sequence Range(Sequence elements, IndexRange range) => Cut(elements, range.From, range.To, isClamped: false);

    /// <summary>As <c>Slice(start, length)</c> does.</summary>
    public Sequence Window(Sequence elements, Value start, Value? length)
    {
        if (start is IndexRange range)
        {
            return Range(elements, range);
        }

        var rest = Cut(elements, start, new FromEnd(Constant.Zero), isClamped: false);
        return length is null ? rest : Cut(rest, Constant.Zero, length, isClamped: false);
    }

    public Value Element(Sequence elements, Value index)
    {
        if (
            index is Unknown { PositionIn: { Run: { } visited } visit }
            && SameRunIn(elements, visit.Source!, visited) is { } run
        )
        {
            return Visits.Rebind(run.Element, visit);
        }

        var one = Window(elements, index, new Constant(1.0));
        return one.Parts switch
        {
            [PeopleRun { IsOnePerson: true } person] => new Amount([person]),
            [not PeopleRun and var element] => element,
            _ => Unknown.From(
                one.Runs.Select(part => part.Obstacle).FirstOrDefault() ?? Reason.RunTime(operation),
                one
            ),
        };
    }

    private static PeopleRun Renumbered(PeopleRun run, object how)
    {
        var renumbered = PeopleRun.Of(run.Population.Rearranged(run, how));
        return renumbered with
        {
            Element = run.Element,
            Most = run.Most,
            ChosenBy = run.ChosenBy,
            OrderedBy = run.OrderedBy,
        };
    }

    /// <summary>A position in one collection means the same person in another only if both have the same people in the same order.</summary>
    private static PeopleRun? SameRunIn(Sequence elements, Sequence counted, PeopleRun visited)
    {
        bool isInOrder =
            ReferenceEquals(elements, counted)
            || (elements.IsOrdered && counted.IsOrdered)
            || SameElements(elements, counted);
        bool hasSamePeople =
            elements.HasOnlyRuns
            && elements
                .Runs.Select(run => run.WithoutElement())
                .SequenceEqual(counted.Runs.Select(run => run.WithoutElement()));
        var candidates = elements.Runs.Where(run => run.Population == visited.Population).ToList();
        return isInOrder && hasSamePeople && candidates.Count == 1 ? candidates[0] : null;
    }

    private static bool SameElements(Sequence one, Sequence other) =>
        one.Runs.Concat(other.Runs).All(run => run.Element is Secret { IsUntouched: true, Property: null });

    private static long? LengthOf(Value part) =>
        part switch
        {
            PeopleRun { IsDeclared: true } run => run.Length,
            PeopleRun => null,
            _ => 1,
        };

    private static long? Whole(Value value) =>
        Arithmetic.NumberOf(value) is { } number && number == Math.Floor(number) && Math.Abs(number) < 1e15
            ? (long)number
            : null;

    private static long? PlaceIn(long length, Value bound, bool isClamped)
    {
        long? distance = Whole((bound as FromEnd)?.Distance ?? bound);
        if (isClamped && distance is not null)
        {
            distance = Math.Max(0, Math.Min(length, distance.Value));
        }

        return bound is FromEnd ? length - distance : distance;
    }

    private static Sequence Between(Sequence elements, long from, long to)
    {
        var kept = new List<Value>();
        long position = 0;
        foreach (var part in elements.Parts)
        {
            long length = LengthOf(part)!.Value;
            long start = Math.Max(from, position);
            long stop = Math.Min(to, position + length);
            if (stop > start)
            {
                kept.Add(
                    part is PeopleRun run
                        ? run with
                        {
                            From = run.From.Plus(start - position),
                            To = run.From.Plus(stop - position),
                        }
                        : part
                );
            }

            position += length;
        }

        return new Sequence([.. kept]);
    }

    private Sequence Cut(Sequence elements, Value from, Value to, bool isClamped)
    {
        if (elements.Runs.Any(run => run.IsDeclared) || elements.HasNoRuns)
        {
            return CutKnown(elements, from, to, isClamped);
        }

        var run = elements is { Parts: [PeopleRun only], IsOrdered: true }
            ? only
            : interpreter.Project.AsOneRun(elements);
        return new Sequence([CutUndeclared(run.IsFiltered ? Renumbered(run, how: "filtered") : run, from, to)]);
    }

    private Sequence CutKnown(Sequence elements, Value from, Value to, bool isClamped)
    {
        if (!elements.IsOrdered || elements.Parts.Any(part => LengthOf(part) is null))
        {
            return UnknownPart(
                elements,
                Reason.NotFollowed(operation, "goes by position, and the order of the elements is not known")
            );
        }

        long length = elements.Parts.Sum(part => LengthOf(part)!.Value);
        if (PlaceIn(length, from, isClamped) is not { } start || PlaceIn(length, to, isClamped) is not { } stop)
        {
            return UnknownPart(elements, WhyUnknown(Whole((from as FromEnd)?.Distance ?? from) is null ? from : to));
        }

        if (!isClamped && (start < 0 || start > stop || stop > length))
        {
            return UnknownPart(
                elements,
                Reason.NotFollowed(operation, $"reaches outside the {Words.Count(length)} elements that are declared")
            );
        }

        foreach (var run in elements.Runs)
        {
            interpreter.Dependencies.Add(new ExactCount(run.Population.Set!));
        }

        return Between(elements, start, stop);
    }

    private Reason WhyUnknown(Value bound) =>
        ((bound as FromEnd)?.Distance ?? bound) is Unknown unknown ? unknown.Reason : Reason.RunTime(operation);

    private static Sequence UnknownPart(Sequence elements, Reason reason) =>
        elements.HasOnlyRuns
            ? elements.With(elements.Runs.Select(run => run.WithGap(reason)))
            : Collections.Undeclared(Unknown.From(reason, elements));

    private PeopleRun CutUndeclared(PeopleRun run, Value from, Value to)
    {
        var start = Locate(run, from);
        var stop = Locate(run, to);
        if (interpreter.Protocol is { } protocol && (!start.IsKnown || !(stop.IsKnown || stop.Base == run.To.Base)))
        {
            protocol.CutsAtRunTime = true;
        }

        stop = stop.After(run.To) > 0 ? run.To : stop;
        start = start.After(run.From) < 0 ? run.From : start;

        // A cut never adds elements, and bounds from the same end limit the length wherever the part lies.
        long? left =
            run.Most - (from is FromEnd ? 0 : Whole(from) ?? 0) - (to is FromEnd end ? Whole(end.Distance) ?? 0 : 0);
        long?[] limits = [left, stop.After(start), from is Constant { Content: 0.0 } ? Whole(to) : null];
        return run with
        {
            From = start,
            To = stop,
            ChosenBy = [.. run.ChosenBy, .. run.OrderedBy],
            Most = limits.Min() is { } most ? Math.Max(0, most) : null,
        };
    }

    private Position Locate(PeopleRun run, Value bound)
    {
        if (bound is FromEnd fromEnd)
        {
            return Whole(fromEnd.Distance) is { } back ? run.To.Plus(-back) : Anywhere(bound);
        }

        if (Whole(bound) is { } forward)
        {
            return run.From.Plus(forward);
        }

        return bound is Unknown unknown && run.From.IsKnown
            ? (unknown.Position ?? new Position(unknown, 0)).Plus(run.From.Offset)
            : Anywhere(bound);
    }

    private Position Anywhere(Value bound) => new(new Unknown(WhyUnknown(bound), []), 0);
}
