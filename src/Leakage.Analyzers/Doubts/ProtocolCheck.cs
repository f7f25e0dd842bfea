using Leakage.Analyzers.Tracing;

namespace Leakage.Analyzers.Doubts;

/// <summary>A marked method is taken to reveal one sum of all its inputs. This holds its body, and its further arguments, to that.</summary>
internal sealed class ProtocolCheck(Evidence evidence)
{
    private const string Cure = "Choose the people at its calls, or mark only the method that it calls.";

    private readonly ILookup<Protocol?, SumObservation> innerSums = evidence
        .Project.Observations.OfType<SumObservation>()
        .ToLookup(sum => sum.Protocol);
    private readonly List<ProtocolResult> results = [.. evidence.Project.Observations.OfType<ProtocolResult>()];

    public void Run()
    {
        foreach (var result in results.Where(result => result.Protocol.Inputs.Count > 0))
        {
            CheckResult(result);
            CheckInnerMarks(result.Protocol);
            foreach (
                var sum in innerSums[result.Protocol]
                    .Where(sum => !TakesAllInputs(sum) && !IsOpaque(sum) && !IsOfDeclaredOthers(sum))
            )
            {
                evidence.Doubt(
                    sum.Operation.Syntax,
                    $"The marked method '{result.Protocol.Method.Name}' hands a marked method something other than its own inputs, whole, so it may reveal more than their one sum. {Cure}"
                );
            }
        }

        foreach (
            var sum in evidence
                .Project.Observations.OfType<SumObservation>()
                .Where(sum => sum.Protocol is null)
                .FirstOfEach(sum => sum.Operation)
        )
        {
            foreach (var argument in sum.Others.Where(argument => MayChoose(argument, sum)))
            {
                evidence.Doubt(
                    argument.Operation.Syntax,
                    $"'{evidence.Project.Quote(argument.Operation)}' is a further argument of '{sum.Method.Name}' that may change who is in the sum, or their weights. "
                        + "Choose and weight the people in the inputs argument."
                );
            }
        }
    }

    private static bool AreAllInputs(EquatableArray<PeopleRun> people, Protocol protocol) =>
        people.Count > 0
        && people.All(run =>
            (run.IsAllOfSource || IsCoveredFilter(run, protocol))
            && protocol.Inputs.Contains(run.Source)
            && !IsUncovered(run, protocol)
        )
        && (
            !protocol.Mark.HasInputsParameter
            || people.Select(run => run.Source).Distinct().Count() == protocol.Inputs.Count
        );

    /// <summary>A variance's own code may sum squares, and a histogram's any function of the values.</summary>
    private static bool IsUncovered(PeopleRun run, Protocol protocol) =>
        PrivateChoiceCheck.IsReshaped(run)
        && protocol.Mark.Reveals switch
        {
            Revealed.Sum => true,
            Revealed.Variance => run.Element is not Derived { Distortion: Distortion.Squared },
            _ => false,
        };

    private static bool IsCoveredFilter(PeopleRun run, Protocol protocol) =>
        protocol.Mark.Reveals == Revealed.Histogram
        && (run.FilteredBy is not null || (run.Gap is null && run.ChosenBy.All(IsElementItself)))
        && (run with { Gap = null, Filters = [] }).IsAllOfSource;

    private static bool IsElementItself(string property) => property.Length == 0;

    private static bool TakesAllInputs(SumObservation sum) => AreAllInputs(sum.People, sum.Protocol!);

    /// <summary>What a library made of the inputs, or one total whose adding up was not followed.</summary>
    private static bool IsOpaque(SumObservation sum)
    {
        bool isOneTotal = !sum.Inputs.WithoutConversions().Type.CanHoldPeople() && sum.Context.Repetition is null;
        return sum.People.All(run =>
            run.IsWhole && !sum.Protocol!.Inputs.Contains(run.Source) && (isOneTotal || run.Population.IsFromLibrary)
        );
    }

    /// <summary>Such a call is an execution of its own, or has been reported.</summary>
    private static bool IsOfDeclaredOthers(SumObservation sum) =>
        sum.People.Any(run => run.IsDeclared && !sum.Protocol!.Inputs.Contains(run.Population));

    private static IEnumerable<Value> Returned(Value result) =>
        result is Composite or Either or ListRef or Sequence or LazyQuery
            ? Origins.PartsOf(result).SelectMany(Returned)
            : [result];

    /// <summary>One element is the end of a recursion, and a test may only leave out what is invalid.</summary>
    private static bool IsShownPart(Amount total) =>
        total.Runs is [{ IsFiltered: false, IsWhole: false, IsOnePerson: false }];

    private void CheckInnerMarks(Protocol protocol)
    {
        foreach (
            var sum in innerSums[protocol]
                .Where(sum => sum.Mark.Reveals > protocol.Mark.Reveals && !IsOfDeclaredOthers(sum))
        )
        {
            evidence.Contradiction(
                sum.Operation.Syntax,
                $"'{protocol.Method.Name}' is marked [{protocol.Mark.Kind}], but this call in it reveals a {sum.Mark.Reveals.Label()}. Mark it [{sum.Mark.Kind}]."
            );
        }
    }

    private void CheckResult(ProtocolResult result)
    {
        var protocol = result.Protocol;
        string claim = $"The marked method '{protocol.Method.Name}' is taken to reveal only the sum of all its inputs";
        foreach (
            var part in Returned(result.Result)
                .OfType<Unknown>()
                .Select(returned => returned.PartialSum)
                .OfType<IOperation>()
        )
        {
            evidence.Contradiction(part.Syntax, $"{claim}, but returns this sum of a part. {Cure}");
        }

        var totals = Alternatives.ArmsOf(result.Total).Select(arm => arm.Value).OfType<Amount>().ToList();
        var call = evidence.Traced.DeclaredSums.FirstOrDefault(sum => Runs(sum, protocol.Method));
        if (call is not null && totals.Exists(IsShownPart))
        {
            evidence.Contradiction(
                call.Operation.Syntax,
                $"{claim}, but its code returns the sum of a part, chosen by itself or by a further argument. Choose the people in the inputs argument."
            );
        }
        else if (
            totals.Exists(total =>
                IsShownPart(total)
                || total.Runs.Any(run =>
                    (run.IsFiltered && !IsCoveredFilter(run, protocol)) || IsUncovered(run, protocol)
                )
            )
        )
        {
            evidence.Doubt(
                protocol.Method.DeclaringSyntaxReferences[0].GetSyntax(),
                $"{claim}, but its code leaves some of them out or changes them. Choose the people in the inputs argument."
            );
        }
    }

    private static bool Runs(SumObservation sum, IMethodSymbol method) =>
        sum
            .Implementations.Append(sum.Method)
            .Any(other => Symbols.Comparer.Equals(other.Canonical(), method.Canonical()));

    /// <summary>An argument whose type could be weights, a mask, a filter or a range, where the code does not show otherwise.</summary>
    private bool MayChoose(Operand argument, SumObservation sum)
    {
        if (
            argument.Parameter is not { } parameter
            || argument.IsOmitted
            || argument.Value is Constant { Content: null } or Unknown { LengthOf: not null }
        )
        {
            return false;
        }

        var type = parameter.Type.WithoutNullable()!;
        var elementType = sum.Inputs.WithoutConversions().Type.ElementType();
        bool isPosition = type.SpecialType is SpecialType.System_Int32 && elementType is not null;
        bool isSelection =
            (type.CanHoldPeople() && type.ElementType().IsNumeric())
            || type.Name is "Range" or "Index" or "BitArray"
            || MarkedCall.SignatureOf(type) is { ReturnsVoid: false } function
                && function.Parameters.Any(own =>
                    Symbols.Comparer.Equals(own.Type, elementType) || own.Type.SpecialType == SpecialType.System_Int32
                );
        if (!isPosition && !isSelection)
        {
            return false;
        }

        var bodies = results.FindAll(result => Runs(sum, result.Protocol.Method));
        return bodies.Count == 0
            || bodies.Exists(body =>
                Mentions(body, parameter.Ordinal) && (isPosition ? body.Protocol.CutsAtRunTime : !IsShownWhole(body))
            );
    }

    private static bool Mentions(ProtocolResult body, int ordinal) =>
        body.Context.Start.Body.Operations.Exists(operation =>
            Symbols.Comparer.Equals(operation.Referenced(), body.Protocol.Method.Parameters[ordinal].Canonical())
        );

    private bool IsShownWhole(ProtocolResult body)
    {
        List<EquatableArray<PeopleRun>> sums =
        [
            .. innerSums[body.Protocol].Select(sum => sum.People),
            .. new[] { body.Total }.OfType<Amount>().Select(total => total.Runs),
        ];
        return sums.Count > 0
            && sums.TrueForAll(people =>
                AreAllInputs(people, body.Protocol) && people.All(run => run.Element is Secret)
            );
    }
}
