using Leakage.Analyzers.Declarations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Works out who is in one call of a marked method, and notes it.</summary>
internal sealed class MarkedCall(Interpreter interpreter, Call call, Mark mark)
{
    private readonly Shares shares = new(interpreter, call.Operation);

    public Value Reveal()
    {
        interpreter.Project.MarkVisited(call.Operation);
        var inputs = FindInputs();
        var selectors = inputs is null
            ? []
            : call.Arguments.Where(argument => argument != inputs && IsSelector(argument, inputs)).ToList();
        var others = call.Operands.Where(operand => operand != inputs && !selectors.Contains(operand)).ToList();
        var traced = interpreter.Dependencies.Capture(() => inputs is null ? NoInputs() : Summands(inputs, selectors));
        foreach (var label in traced.Dependencies.OfType<Label>())
        {
            label.IsNeeded = true;
        }

        bool isPart = false;
        foreach (var arm in Alternatives.ArmsOf(traced.Value))
        {
            var sum = Observation(
                inputs?.Operation ?? call.Operation,
                (Sequence)arm.Value,
                [.. traced.Dependencies, .. arm.Choices.Select(LabelOf)],
                others
            );
            interpreter.Observe(sum);
            interpreter.Loops.NoisyOpenings += new TracedOutputs(interpreter.Project.Declared).NoiseOf(sum) is null
                ? 0
                : 1;
            isPart |= interpreter.Protocol is not null && sum.People.Any(IsShownPart);
        }

        HandOver(others);
        var result = new Unknown(Reason.RunTime(call.Operation), []) { PartialSum = isPart ? call.Operation : null };
        return interpreter.Unknown(call.ResultType, result);
    }

    private static Label LabelOf(ArmChoice choice) => new(LabelKind.Arm, Name: null, Constant.Null, choice.Index);

    private static bool IsShownPart(PeopleRun run) =>
        run.Gap is null && run.Population.Parent is null && !run.IsDeclared && (!run.IsWhole || run.Population.IsGroup);

    /// <summary>The signature of a delegate or an expression tree.</summary>
    public static IMethodSymbol? SignatureOf(ITypeSymbol? type)
    {
        var function = type is INamedTypeSymbol { Name: "Expression", TypeArguments: [var inner] } ? inner : type;
        return (function as INamedTypeSymbol)?.DelegateInvokeMethod;
    }

    /// <summary>As in <c>Sum(rows, row => row.Salary)</c>.</summary>
    private static bool IsSelector(Operand argument, Operand inputs) =>
        argument.Value is not Constant
        && SignatureOf(argument.Type)
            is { Parameters: [var element], ReturnsVoid: false, ReturnType.SpecialType: not SpecialType.System_Boolean }
        && Symbols.Comparer.Equals(element.Type, inputs.Type.ElementType());

    /// <summary>Without a parameter for them, the inputs are in whichever operand something was added up in.</summary>
    private Operand? FindInputs()
    {
        if (mark.HasInputsParameter)
        {
            return call.Arguments.FirstOrDefault(argument => argument.Parameter!.Ordinal == mark.Inputs);
        }

        if (
            mark.IsOnInstance
            || (MarkReader.IsInExtensionBlock(call.Method) && call.Receiver?.Type.IsCollection() == true)
        )
        {
            return call.Receiver;
        }

        var argumentsFirst = call.Operands.OrderBy(operand => operand.IsReceiver).ToList();
        return argumentsFirst.Find(operand =>
            Alternatives.ArmsOf(shares.Reduce(operand.Value)).Any(arm => Shares.IsPersonal(arm.Value))
        )
            ?? argumentsFirst.Find(operand => Origins.Of(operand.Value).Count > 0)
            ?? argumentsFirst.Find(operand => operand.Value is not Constant);
    }

    private Sequence NoInputs() =>
        new([Untraced(new Unknown(Reason.NotFollowed(call.Operation, "has no argument that holds the inputs"), []))]);

    private Value Summands(Operand inputs, List<Operand> selectors)
    {
        var value = interpreter.Dependencies.Use(inputs.Traced);
        bool isCollection = inputs.Operation.WithoutConversions().Type.CanHoldPeople() || inputs.Type.IsCollection();
        if (!isCollection || value is Amount)
        {
            return Alternatives.Map(shares.Reduce(value), total => new Sequence([total]));
        }

        return Alternatives.Map(interpreter.Collections.Elements(value, inputs.Operation), people =>
            Select((Sequence)people, selectors)
        );
    }

    private Sequence Select(Sequence people, List<Operand> selectors)
    {
        foreach (
            var selector in selectors.Where(selector =>
                selector.Value is Closure or Either || interpreter.Protocol is null
            )
        )
        {
            people = new PeopleQueries(interpreter).Select(
                new Traced(people, interpreter.Dependencies.Since(0)),
                selector,
                call.Operation
            );
        }

        return people;
    }

    private SumObservation Observation(
        IOperation inputs,
        Sequence summands,
        List<Dependency> dependencies,
        List<Operand> others
    )
    {
        var people = summands
            .Parts.SelectMany(part => RunsOf(part, inputs))
            .Where(run => !run.IsEmpty || run.Obstacle is not null);
        var bringsPeople = others.Find(BringsPeople);
        return new SumObservation(
            call.Operation,
            interpreter.Context,
            mark,
            call.Method,
            inputs,
            [.. people],
            dependencies
        )
        {
            Scope = call.Operation.EnclosingSymbol(interpreter.Project.Cancellation),
            Protocol = interpreter.Protocol,
            Others = others,
            Implementations = Implementations(),
            Obstacle = bringsPeople is null
                ? WhyNoStatistic(summands, inputs)
                : Reason.NotFollowed(
                    bringsPeople.Operation,
                    "is a further argument that may change who is in the sum, or their weights"
                ),
        };
    }

    /// <summary>A sum is blind to how its terms are grouped and shifted, but squares and counts are not.</summary>
    private Reason? WhyNoStatistic(Sequence summands, IOperation inputs)
    {
        if (mark.Reveals == Revealed.Sum)
        {
            return null;
        }

        var parts = summands.Parts.Select(part => part is PeopleRun ? part : shares.Reduce(part)).ToList();
        if (parts.Count > 1 && parts.Exists(part => part is Amount { IsOnePerson: false }))
        {
            return Reason.NotFollowed(
                inputs,
                $"holds totals of several people, whose {mark.Reveals.Label()} is not analysed"
            );
        }

        var elements = parts.SelectMany(part => RunsOf(part, inputs)).Select(run => run.Element);
        List<double> shifts = [.. elements.OfType<Secret>().Select(secret => secret.Shift).Distinct()];
        return shifts.Count > 1 || shifts.Exists(double.IsNaN)
            ? Reason.NotFollowed(
                inputs,
                $"shifts some inputs by more than others, which a {mark.Reveals.Label()} would show"
            )
            : null;
    }

    private List<IMethodSymbol> Implementations() =>
        call.Receiver?.Value is Instance instance
            ? [Dispatch.Resolve(call.Method, instance.Type)]
            : interpreter.Project.Dispatch.Overrides(call.Method);

    private bool BringsPeople(Operand operand) =>
        (operand.Type.IsCollection() && Origins.DeclaredIn(operand.Value).Any())
        || (
            !operand.IsReceiver
            && shares.Reduce(operand.Value) is Amount
            && operand.Value is not Instance { Facts.MadeFrom: null }
        );

    private IEnumerable<PeopleRun> RunsOf(Value part, IOperation inputs)
    {
        switch (part is PeopleRun ? part : shares.Reduce(part))
        {
            case PeopleRun run:
                return [WithInput(shares.ReduceRun(run), inputs)];
            case Amount total:
                return total.Runs.Select(run => WithInput(run, inputs));
            case Secret or Derived:
                return
                [
                    Untraced(
                        Unknown.From(
                            new Reason(
                                inputs.Syntax,
                                "is one person at a time, so each input is revealed by itself",
                                Cure.Rewrite
                            ),
                            part
                        )
                    ),
                ];
            case Unknown { IsNeutral: false } unknown:
                return [Untraced(unknown)];
            default:
                return
                [
                    Untraced(
                        Unknown.From(
                            new Reason(
                                inputs.Syntax,
                                "holds something other than the inputs of declared participants",
                                Cure.Declare
                            ),
                            part
                        )
                    ),
                ];
        }
    }

    private static PeopleRun Untraced(Unknown unknown) => (PeopleRun)Collections.Undeclared(unknown).Parts[0];

    private PeopleRun WithInput(PeopleRun run, IOperation inputs)
    {
        if (run.Element is Secret or Unknown)
        {
            return run;
        }

        if (AsFunctionOfValue(run.Element, inputs) is { } vector)
        {
            return run with { Element = vector };
        }

        string text = run.Element is ColumnValue cell
            ? $"sums the column '{cell.Column.Name}', whose property has no [PrivateInput]"
            : "holds something other than the participants' inputs";
        return run with { Element = new Unknown(Reason.NotFollowed(inputs, text), []) };
    }

    /// <summary>A vector whose entries are all functions of one input, as a one-hot vector's are; null for anything else.</summary>
    private Derived? AsFunctionOfValue(Value element, IOperation inputs)
    {
        if (element is ListRef { Contents.Lost: not null } or not (ListRef or Sequence))
        {
            return null;
        }

        var lists = element is Sequence ? [element] : Origins.PartsOf(element);
        List<Value> entries =
        [
            .. lists.SelectMany(list => list is Sequence known ? known.Parts.Select(shares.Reduce) : [list]),
        ];
        if (Shapes.Of(entries) == Shape.Unknown || entries.OfType<Derived>().FirstOrDefault() is not { } first)
        {
            return null;
        }

        return new Derived(first.Input, Distortion.Reshaped, Reason.NotLinear(inputs)) { Shape = Shape.OfValue };
    }

    /// <summary>The protocol may call the functions that it is given, and write its results.</summary>
    private void HandOver(List<Operand> others)
    {
        interpreter.Delegates.EscapeAll(others.Select(other => other.Value), call.Operation);
        foreach (var written in others.Where(other => other.Parameter?.RefKind is RefKind.Ref or RefKind.Out))
        {
            interpreter.Assignments.Assign(
                written.Operation,
                Traced.Plain(new Unknown(Reason.RunTime(call.Operation), [])),
                call.Operation
            );
        }
    }
}
