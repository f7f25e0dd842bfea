using Leakage.Analyzers.Declarations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Works out which input an object stands for, when it is used as a share or a ciphertext.</summary>
internal sealed class Shares(Interpreter interpreter, IOperation operation)
{
    /// <summary>Applies a function to a person's input, or to each input in a total.</summary>
    public static Value MapInput(Value value, Func<Secret, Value> function, IOperation cause)
    {
        if (value is not Amount amount)
        {
            return value is Secret secret ? function(secret) : value;
        }

        List<PeopleRun> runs =
        [
            .. amount.Runs.Select(run => run with { Element = MapInput(run.Element, function, cause) }),
        ];
        var failed = runs.Select(run => run.Element).FirstOrDefault(element => element is not Secret);
        return failed is null
            ? new Amount([.. runs])
            : Unknown.From((failed as Unknown)?.Reason ?? Reason.NotLinear(cause), amount);
    }

    /// <summary>Applies a function to the element of one person who is outside any collection.</summary>
    public static Value MapPerson(Amount person, Func<Value, Value> function, IOperation cause)
    {
        var result = Visits.Freeze(function(person.Runs[0].Element));
        return result switch
        {
            Secret or Composite => new Amount([person.Runs[0] with { Element = result }]),
            Constant => result,
            _ => Unknown.From((result as Unknown)?.Reason ?? Reason.RunTime(cause), person),
        };
    }

    public static bool IsPersonal(Value value) => value is Secret or Derived or Amount;

    /// <summary>An input, a total, a function of an input, or nothing personal at all. Other values stay as they are.</summary>
    public Value Reduce(Value value) =>
        value switch
        {
            Instance => Reduce(Visits.Freeze(value)),
            Composite composite => ReduceObject(composite),
            Either either => ReduceChoice(either),
            Amount amount when amount.Runs.Any(run => run.Element is not Secret) => new Amount([
                .. amount.Runs.Select(ReduceRun),
            ]),
            _ => value,
        };

    public PeopleRun ReduceRun(PeopleRun run) => run with { Element = Reduce(run.Element) };

    private static bool AreSame(Value one, Value other) =>
        (one, other) switch
        {
            (Secret first, Secret second) => first.IsSameInput(second) && first.Weight == second.Weight,
            _ => one.Equals(other),
        };

    /// <summary>A constant, or an array of them such as a new one.</summary>
    private static bool IsBlank(Value value) =>
        value switch
        {
            ListRef { Contents.Lost: null } or Sequence => Origins.PartsOf(value).All(IsBlank),
            PeopleRun run => run.Population.IsBlank,
            _ => Totals.IsNothing(value),
        };

    private static Secret? InputOf(Value value) =>
        value switch
        {
            Secret secret => secret,
            Derived derived => derived.Input,
            Composite composite => composite
                .Parts.Select(part => InputOf(part.Value))
                .FirstOrDefault(input => input is not null),
            _ => Visits.In(value).FirstOrDefault() is { } visit ? new Secret(visit) : null,
        };

    private Value Converted(Value value) => MapInput(value, secret => secret with { IsConverted = true }, operation);

    private Value ReduceObject(Composite composite)
    {
        var own = ReduceParts([.. composite.Parts.Select(part => Reduce(part.Value))], composite.MadeFrom);
        return composite.Added is null or Constant ? own : new Totals(interpreter).Add(operation, own, composite.Added);
    }

    private Value ReduceParts(List<Value> parts, Value? madeFrom)
    {
        var personal = parts.FindAll(part => IsPersonal(part) || part is Growing || Origins.DeclaredIn(part).Any());
        bool carriesOneValue = personal.Count > 0 && personal.TrueForAll(part => AreSame(part, personal[0]));
        if (madeFrom is not (null or Constant))
        {
            return carriesOneValue && IsWhatWentIn(personal[0], madeFrom)
                ? Converted(personal[0])
                : Trust(madeFrom, personal);
        }

        if (carriesOneValue)
        {
            return Converted(personal[0]);
        }

        var reason = personal.OfType<Unknown>().FirstOrDefault()?.Reason
            ?? Reason.NotFollowed(operation, "holds something other than the inputs of declared participants");
        bool isNeutral = personal.Count == 0 && (madeFrom is not null || parts.TrueForAll(IsBlank));
        return Unknown.From(reason, parts) with { IsNeutral = isNeutral };
    }

    /// <summary>A receipt may keep a row's id while the input itself goes elsewhere.</summary>
    private bool IsWhatWentIn(Value part, Value madeFrom)
    {
        if (part is not Secret { Property: { } property } secret || madeFrom is not Secret source)
        {
            return part is Secret or Amount or Growing;
        }

        return secret.IsSameInput(source)
            || interpreter.Project.Declared.Annotations.Has(property, AnnotationKind.PrivateInput);
    }

    /// <summary>An object is taken to carry what it was made from, unless all that it keeps is shown to be something else.</summary>
    private Value Trust(Value madeFrom, List<Value> personal)
    {
        if (personal.Count > 0 && personal.TrueForAll(part => part is Derived { IsContradiction: true }))
        {
            return personal[0];
        }

        var doubt = personal.OfType<Derived>().FirstOrDefault(part => part.Distortion > Distortion.Encoded)?.Reason;
        return doubt is null ? madeFrom : MapInput(madeFrom, secret => secret with { Doubt = doubt }, operation);
    }

    private Value ReduceChoice(Either either)
    {
        List<Arm> arms = [.. either.Arms.Select(arm => arm with { Value = Reduce(arm.Value) })];
        var input = arms.Select(arm => InputOf(arm.Value))
            .Concat(arms.Select(arm => InputOf(arm.Condition)))
            .FirstOrDefault(found => found is not null);
        if (input is null)
        {
            return Alternatives.Merge(arms, either.Cause);
        }

        if (arms.TrueForAll(arm => arm.Value is Secret && AreSame(arm.Value, arms[0].Value)))
        {
            var first = (Secret)arms[0].Value;
            bool isShiftedAlike = arms.TrueForAll(arm => ((Secret)arm.Value).Shift == first.Shift);
            return Converted(isShiftedAlike ? first : first with { Shift = double.NaN });
        }

        return Vote(arms)
            ?? new Derived(
                input,
                DistortionOf(arms),
                new Reason(
                    either.Cause,
                    "chooses between values for each element, so who is in the sum is known only at run time",
                    Cure.Linear
                )
            )
            {
                Shape = Shapes.Of(arms.SelectMany(arm => (Value[])[arm.Condition, arm.Value])),
            };
    }

    /// <summary>A yes/no input made a number, as in <c>vote ? 1 : 0</c>; null for any other choice.</summary>
    private Value? Vote(List<Arm> arms)
    {
        if (
            arms
            is not [
                { Condition: Secret vote, Value: Constant { Content: double yes } },
                { Value: Constant { Content: double no } },
            ]
        )
        {
            return null;
        }

        return new Arithmetic(interpreter, operation).Scale(vote with { IsConverted = true }, yes - no);
    }

    private static Distortion DistortionOf(List<Arm> arms)
    {
        bool dependsOnPerson = arms.Exists(arm => Visits.In(arm.Condition).Any());
        bool dropsSome = arms.Exists(arm => Totals.IsNothing(arm.Value));
        if (dropsSome && dependsOnPerson && arms.Exists(arm => arm.Value is Secret))
        {
            return Distortion.Masked;
        }

        var ofArms = arms.Select(arm => (arm.Value as Derived)?.Distortion ?? Distortion.Encoded).Max();
        return dropsSome && ofArms < Distortion.Reshaped ? Distortion.Reshaped : ofArms;
    }
}
