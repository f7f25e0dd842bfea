namespace Leakage.Analyzers.Tracing;

/// <summary>
/// Finishes a call that is neither marked nor known. One that makes a new kind of object from one input is a conversion
/// to a share. It is trusted to keep the value, unless its code shows otherwise.
/// </summary>
internal sealed class Conversions(Interpreter interpreter, Call call)
{
    private readonly long start = Clock.Tick();
    private readonly Shares shares = new(interpreter, call.Operation);

    /// <param name="followed">What the method's code returned; null if it was not followed.</param>
    public Value Finish(Value? followed)
    {
        var input = OnlyInput();
        var result = followed ?? new UnknownCall(interpreter, call).Run(input);
        if (input is null)
        {
            return MakesZero() ? AsZero(result, wasFollowed: followed is not null) : result;
        }

        if (call.Method.ReturnsVoid && call.Method.MethodKind != MethodKind.Constructor)
        {
            return result;
        }

        var value = shares.Reduce(input.Value);
        if (GivesShare(input))
        {
            return Convert(value, followed);
        }

        return followed ?? NumberFrom(input, value, result);
    }

    /// <summary>The operand that is one person's input or a total, if no other tells of anybody.</summary>
    private Operand? OnlyInput()
    {
        var personal = call.Operands.Where(operand => IsInput(operand) || TellsOfPeople(operand)).ToList();
        if (personal.Count > 1 && call.Method.ReturnsVoid && call.Operands[call.Operands.Count - 1].Value is Instance)
        {
            // A ciphertext that is used again still holds the last input.
            personal.Remove(call.Operands[call.Operands.Count - 1]);
        }

        return personal is [var only] && IsInput(only) ? only : null;
    }

    /// <summary>A committee that has been given inputs is not itself one.</summary>
    private bool IsInput(Operand operand) =>
        Shares.IsPersonal(shares.Reduce(operand.Value))
        && (
            operand.Value is not Instance instance
            || !operand.IsReceiver
            || instance.Facts.MadeFrom is not (null or Constant)
        );

    private static bool TellsOfPeople(Operand operand) =>
        operand.Value is not Instance
        && (Origins.DeclaredIn(operand.Value).Any() || operand.Value is ColumnValue or RowTest);

    /// <summary>Ciphertexts are often big integers, so a library's method that gives one counts too.</summary>
    private bool GivesShare(Operand input)
    {
        var type = call.ResultType.WithoutTask();
        if (type is { Name: "BigInteger" } && !call.Method.IsFramework())
        {
            return true;
        }

        bool isShapeless =
            type
            is null
                or { TypeKind: TypeKind.Error or TypeKind.Dynamic or TypeKind.TypeParameter }
                or { SpecialType: SpecialType.System_Object };
        bool hidesNumber = type is INamedTypeSymbol { Name: "Lazy", TypeArguments: [var inner] } && inner.IsNumeric();
        return !isShapeless && !hidesNumber && !type.IsNumeric() && !Symbols.Comparer.Equals(type, input.Type);
    }

    private Value Convert(Value input, Value? followed)
    {
        var trusted =
            input is Derived
                ? input
                : Shares.MapInput(input, secret => secret with { IsConverted = true }, call.Operation);
        if (followed is Instance instance && instance.Held.Birth > start)
        {
            instance.Facts.MadeFrom = trusted;
            if (ReferenceEquals(shares.Reduce(instance), trusted))
            {
                NoteTrust();
            }

            return instance;
        }

        var reduced = followed is null ? null : shares.Reduce(followed);
        if (followed is not null && IsUnderstood(followed, reduced!, input))
        {
            return followed;
        }

        NoteTrust();
        var doubt = reduced is Derived { Distortion: > Distortion.Encoded } derived ? derived.Reason : null;
        return doubt is null
            ? trusted
            : Shares.MapInput(trusted, secret => secret with { Doubt = doubt }, call.Operation);
    }

    private static bool IsUnderstood(Value followed, Value reduced, Value input)
    {
        bool bringsInOthers = Origins.DeclaredIn(followed).Except(Origins.DeclaredIn(input)).Any();
        bool isListOfPeople =
            input is Amount && followed is Sequence or ListRef or LazyQuery && Origins.DeclaredIn(followed).Any();
        bool isPlain = followed is Composite or ColumnValue or RowTest;
        return bringsInOthers
            || isListOfPeople
            || isPlain
            || reduced is Secret or Amount or Growing or Derived { IsContradiction: true };
    }

    /// <summary>A row's method that takes nothing else gives an input, as a property does. Any other number is a function of it.</summary>
    private Value NumberFrom(Operand operand, Value input, Value unknown)
    {
        bool isGetter =
            operand.IsReceiver
            && !operand.Type.IsNumeric()
            && !call.Method.IsFramework()
            && call.Arguments.All(argument => argument.Type?.Name == nameof(CancellationToken));
        if (
            isGetter
            && call.ResultType.WithoutTask().IsNumeric()
            && input is Secret { Property: null, IsUntouched: true } row
        )
        {
            return row with { Property = call.Method.Canonical() };
        }

        var secret = input as Secret ?? (input as Derived)?.Input;
        if (secret is null)
        {
            return unknown;
        }

        var reason = (input as Derived)?.Reason
            ?? Reason.NotLinear(call.Operation, "computes a new value from the input, which may not be linear");
        return new Derived(secret, (input as Derived)?.Distortion ?? Distortion.Encoded, reason);
    }

    private void NoteTrust()
    {
        if (!call.Method.IsFramework())
        {
            interpreter.Observe(new TrustedConversion(call.Operation, interpreter.Context, call.Method));
        }
    }

    /// <summary>As in <c>key.Encrypt(0)</c>, with which a total starts.</summary>
    private bool MakesZero()
    {
        var numbers = call.Arguments.Where(argument => !argument.IsOmitted && argument.Type.IsNumeric()).ToList();
        bool isShare =
            !call.Method.IsFramework()
            && !call.ResultType.CanHoldPeople()
            && (!call.ResultType.IsNumeric() || call.ResultType.Name == "BigInteger");
        return isShare
            && numbers is [{ Value: Constant { Content: 0.0 } }]
            && !call.Arguments.Any(argument => Origins.Of(argument.Value).Count > 0);
    }

    private Value AsZero(Value result, bool wasFollowed)
    {
        if (result is Instance instance && instance.Held.Birth > start)
        {
            instance.Facts.MadeFrom ??= Constant.Zero;
            return instance;
        }

        if (result is not Unknown { Origins.Count: 0 } unknown)
        {
            return result;
        }

        bool canBeAddedInto =
            !wasFollowed
            && call.ResultType is INamedTypeSymbol { IsReferenceType: true }
            && !call.ResultType.IsInSource();
        return canBeAddedInto
            ? interpreter.Objects.Allocate((INamedTypeSymbol)call.ResultType)
            : unknown with
            {
                IsNeutral = true,
            };
    }
}
