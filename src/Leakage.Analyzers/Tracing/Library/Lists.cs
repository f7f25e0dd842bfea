namespace Leakage.Analyzers.Tracing;

/// <summary>Changes collections. A change to a set's own collection is only noted: the set stays what it declares.</summary>
internal sealed class Lists(Interpreter interpreter)
{
    /// <summary>What a collection holds once more elements are added at its end.</summary>
    public static Value Appended(ListRef list, Value contents, Value added, IOperation cause)
    {
        var joined = Collections.Join(contents, added, cause);
        return Alternatives.Map(joined, all => all is Sequence elements ? AsKept(list, elements, cause) : all);
    }

    public ListRef Create(Value contents) =>
        new(interpreter.Memory.Create(new Traced(contents, interpreter.Dependencies.Since(0))));

    /// <summary>A span of another collection. Changing either changes both.</summary>
    public Value View(Value source, Value contents, IOperation cause)
    {
        if (source is not ListRef viewed)
        {
            return contents;
        }

        var before = viewed.Contents.Content?.Value;
        Value Read()
        {
            var now = interpreter.Memory.Read(viewed.Contents)?.Value;
            return ReferenceEquals(now, before) || now is null
                ? contents
                : Unknown.From(new Reason(cause.Syntax, "is a span of a collection that is changed", Cure.Freeze), now);
        }

        return Create(interpreter.Collections.Defer(cause, Read)) with
        {
            ViewOf = viewed,
        };
    }

    public void Add(Value list, Traced element, IOperation cause, IOperation source)
    {
        var kept = Visits.In(element.Value).Any() ? Visits.Freeze(element.Value) : element.Value;
        AddRange(list, element with { Value = Sequence.Just(kept) }, cause, source);
    }

    /// <param name="collection">What is added to.</param>
    /// <param name="elements">A sequence, or one of several.</param>
    /// <param name="cause">The call.</param>
    /// <param name="source">Its argument.</param>
    public void AddRange(Value collection, Traced elements, IOperation cause, IOperation source)
    {
        if (collection is not ListRef { ViewOf: null } list)
        {
            Change(collection, ChangeKind.Add, cause, elements.Value);
            return;
        }

        interpreter.HiddenAliases.Store(elements.Value);
        Note(list, ChangeKind.Add, cause);
        NoteFill(list, elements.Value, source);
        if (list.Holder is null)
        {
            Update(list, cause, elements.Dependencies, contents =>
                Appended(list, contents, elements.Value, cause, isInLoop: contents is Growing)
            );
        }
    }

    /// <summary>What a loop's additions make of what was there before it.</summary>
    public Value Appended(Value before, Sequence added, IOperation cause) =>
        before switch
        {
            Growing growing => Grow(growing, added),
            _ => Collections.Join(interpreter.Collections.Elements(before, cause), added, cause),
        };

    /// <param name="collection">What is written into.</param>
    /// <param name="index">Null for a key, or for several indices.</param>
    /// <param name="element">What is written.</param>
    /// <param name="cause">The assignment.</param>
    public void SetElement(Value collection, Value? index, Traced element, IOperation cause)
    {
        if (collection is not ListRef list)
        {
            Change(collection, ChangeKind.Overwrite, cause, element.Value);
            return;
        }

        bool zeroes =
            index is not null
            && Totals.IsNothing(element.Value)
            && element.Value is not Constant { Content: not (null or 0.0) };
        var kind = index is null ? ChangeKind.Add : ChangeKind.Overwrite;
        if (list.Holder is not null || list.ViewOf is not null || index is null)
        {
            NoteFill(list, Sequence.Just(element.Value), cause);
            Change(list, zeroes ? ChangeKind.Remove : kind, cause, element.Value);
            return;
        }

        interpreter.HiddenAliases.Store(element.Value);
        Note(list, zeroes ? ChangeKind.Remove : kind, cause);
        NoteFill(list, Sequence.Just(element.Value), cause);
        Update(list, cause, element.Dependencies, contents =>
            WithElement(contents, index, element.Value) ?? Changed(list, cause, contents, element.Value)
        );
    }

    public void Change(Value collection, ChangeKind kind, IOperation cause, params Value[] added)
    {
        Array.ForEach(added, interpreter.HiddenAliases.Store);
        if (collection is Either either)
        {
            foreach (var arm in either.Arms)
            {
                Change(arm.Value, kind == ChangeKind.Clear ? ChangeKind.Remove : kind, cause, added);
            }
        }
        else if (collection is ListRef list)
        {
            ChangeList(list, kind, cause, added);
        }
        else if (collection is Unknown && kind != ChangeKind.Possible)
        {
            interpreter.HiddenAliases.ChangeThrough(collection, kind, cause);
        }
    }

    public void NoteFill(Value collection, Value elements, IOperation source)
    {
        foreach (var holder in collection is ListRef list ? HoldersOf(list) : [])
        {
            foreach (var arm in Alternatives.ArmsOf(elements))
            {
                interpreter.Fills.Add(holder, source, (Sequence)arm.Value);
            }
        }
    }

    public static bool IsBlank(Sequence elements) =>
        elements.Parts.All(part => part is PeopleRun { Population.IsBlank: true } || Totals.IsNothing(part));

    private static List<ISymbol> HoldersOf(ListRef list) =>
        [.. list.FilledHolders.Append(list.Holder).OfType<ISymbol>().Distinct(Symbols.Comparer)];

    /// <summary>A set of constants is known. Of anything else, a set or a dictionary keeps an unknown part.</summary>
    private static Sequence AsKept(ListRef list, Sequence elements, IOperation cause)
    {
        if (list.KeepsAll)
        {
            return list.KeepsOrder ? elements : elements with { IsOrdered = false };
        }

        if (elements.Parts.All(part => part is Constant))
        {
            return new Sequence([.. elements.Parts.FirstOfEach(part => ((Constant)part).Content)], IsOrdered: false);
        }

        return Collections.Undeclared(
            Unknown.From(
                Reason.NotFollowed(cause, "makes a kind of collection that may drop or reorder its elements"),
                elements
            )
        );
    }

    private Value Appended(ListRef list, Value contents, Value added, IOperation cause, bool isInLoop)
    {
        if (!isInLoop)
        {
            return Appended(list, interpreter.Collections.Elements(contents, cause), added, cause);
        }

        return list.KeepsAll && added is Sequence elements
            ? Grow((Growing)contents, elements)
            : Changed(list, cause, contents, added);
    }

    private Growing Grow(Growing growing, Sequence added)
    {
        var condition = interpreter.Flow.ConditionSince(growing.Accumulation.GuardCount);
        return added.Parts.Aggregate(growing, (grown, part) =>
            grown.Plus(new Addition(part, condition, isElement: true))
        );
    }

    /// <summary>Null where the position is not known.</summary>
    private Value? WithElement(Value contents, Value index, Value element)
    {
        if (
            contents is Growing growing
            && index is Unknown { PositionIn: { } visit }
            && Visits.In(element).Contains(visit)
        )
        {
            var condition = interpreter.Flow.ConditionSince(growing.Accumulation.GuardCount);
            return growing.Plus(
                new Addition(Visits.Freeze(element), condition, isElement: true) { IsByPosition = true }
            );
        }

        if (contents is not Sequence { IsOrdered: true } elements || index is not Constant { Content: double position })
        {
            return null;
        }

        bool areAllSingle = elements.Parts.All(part => part is (not PeopleRun) or PeopleRun { IsOnePerson: true });
        if (!areAllSingle || position < 0 || position >= elements.Parts.Count)
        {
            return null;
        }

        return elements.With(
            elements.Parts.Select((part, place) => place == (int)position ? Sequence.Just(element).Parts[0] : part)
        );
    }

    private void ChangeList(ListRef list, ChangeKind kind, IOperation cause, Value[] added)
    {
        Note(list, kind, cause);
        if (list.ViewOf is { } viewed)
        {
            ChangeList(viewed, kind == ChangeKind.Clear ? ChangeKind.Remove : kind, cause, added);
        }

        if (list.Holder is not null || Ledgers.IsAdmission(list))
        {
            return;
        }

        Update(list, cause, [], contents => kind switch
            {
                ChangeKind.Clear when list.ViewOf is null => Sequence.Empty,
                ChangeKind.Reorder when list.ViewOf is null => Slicing.Reordered(
                    interpreter.Collections.SequenceOf(contents, cause),
                    how: new object()
                ),
                _ => Changed(list, cause, [contents, .. added]),
            });
    }

    /// <summary>It is the same unknown people at every read, until the next change.</summary>
    private Sequence Changed(ListRef list, IOperation cause, params Value[] sources) =>
        Collections.Undeclared(Unknown.From(interpreter.Variables.ChangedBy(cause, list.Contents), sources));

    private void Update(
        ListRef list,
        IOperation cause,
        IReadOnlyList<Dependency> dependencies,
        Func<Value, Value> change
    )
    {
        var updated = interpreter.Dependencies.Capture(() => change(interpreter.Variables.Read(list.Contents, cause)));
        interpreter.Variables.Write(
            list.Contents,
            updated with
            {
                Dependencies = [.. updated.Dependencies.Union(dependencies)],
            },
            cause
        );
    }

    private void Note(ListRef list, ChangeKind kind, IOperation cause)
    {
        if (list.MayBeAnother && kind != ChangeKind.Possible)
        {
            interpreter.HiddenAliases.ChangeThrough(list, kind, cause);
        }

        // A list that this path made is still being set up, and so is one in an object that it made.
        bool isNew = list.Holder is null ? list.Contents.Birth > 0 && list.Member is null : IsInNewObject(list);
        foreach (var member in HoldersOf(list).Append(list.Member).OfType<ISymbol>())
        {
            interpreter.Observe(new Change(cause, interpreter.Context, member, kind) { IsOnNewObject = isNew });
        }
    }

    private static bool IsInNewObject(ListRef list) =>
        list.Contents.Content?.Value is Sequence people && people.Runs.Any(run => run.Owner is Instance);
}
