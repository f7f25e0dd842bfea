namespace Leakage.Analyzers.Tracing;

/// <summary>A call whose code is not followed. It may change what it is given, and its result may come from any of that.</summary>
internal sealed class UnknownCall(Interpreter interpreter, Call call)
{
    /// <summary>Methods of .NET that take a collection which could be changed, and only read it.</summary>
    private static readonly HashSet<string> Readers =
    [
        "ToString",
        "ContainsKey",
        "ContainsValue",
        "TryGetValue",
        "GetValueOrDefault",
        "IndexOf",
        "LastIndexOf",
        "BinarySearch",
        "GetEnumerator",
        "Equals",
        "GetHashCode",
        "GetType",
        "GetLength",
        "Peek",
        "TryPeek",
        "Join",
        "Concat",
        "Format",
        "WriteLine",
        "Write",
        "SequenceEqual",
        "Deconstruct",
        "Create",
        "Contains",
        "EnsureCapacity",
        "TrimExcess",
    ];

    private IOperation Operation => call.Operation;

    /// <param name="input">The one operand that is somebody's input, if there is one.</param>
    public Value Run(Operand? input)
    {
        var origins = ResultOrigins();
        var reason = WhyUnknown(origins);
        foreach (var operand in call.Operands)
        {
            HandOver(operand, input, new Unknown(reason, origins));
        }

        var type = call.ResultType.WithoutTask()!;
        NoteOutsideObject(type);
        bool isEmptyObject =
            call.Method.MethodKind == MethodKind.Constructor
            && !type.IsInSource()
            && !type.IsFramework()
            && !type.IsCollection()
            && origins.Count == 0;
        if (isEmptyObject)
        {
            return interpreter.Objects.Allocate(call.Method.ContainingType);
        }

        if (
            origins.Count == 0
            && type.CanHoldPeople()
            && call.Method.ContainingType?.Name is not ("Enumerable" or "Array")
        )
        {
            origins = [interpreter.Project.SourceBehind(call, reason)];
        }

        return interpreter.Unknown(type, new Unknown(reason, origins) { IsFromLibrary = !call.Method.IsFramework() });
    }

    /// <summary>A service object holds all sorts of data, so of its contents only declared people count.</summary>
    private EquatableArray<Population> ResultOrigins() =>
        [
            .. call
                .Values.SelectMany(value => value is Instance ? Origins.DeclaredIn(value) : Origins.Of(value))
                .Distinct(),
        ];

    private Reason WhyUnknown(EquatableArray<Population> origins)
    {
        if (origins.Any(origin => origin.Set is not null || origin.IsAdmitted))
        {
            return Reason.NotFollowed(
                Operation,
                call.Method.IsInSource() ? "is a call that could not be followed" : "is not a call that is traced"
            );
        }

        return call.ResultType.CanHoldPeople()
            ? new Reason(Operation.Syntax, "has no [Participants]", Cure.Declare)
            : Reason.RunTime(Operation);
    }

    private void HandOver(Operand operand, Operand? input, Unknown result)
    {
        if (operand.Parameter?.RefKind is RefKind.Ref or RefKind.Out)
        {
            interpreter.Assignments.Assign(
                operand.Operation,
                Traced.Plain(interpreter.Unknown(operand.Type, result with { })),
                Operation
            );
        }

        if (operand.Parameter?.OriginalDefinition.Type is ITypeParameterSymbol)
        {
            interpreter.HiddenAliases.Store(operand.Value);
        }

        switch (operand.Value)
        {
            case Closure closure:
                interpreter.Delegates.Escape(closure, Operation, result.Origins);
                break;
            case Instance instance when !instance.Type.IsInSource():
                ChangeLibraryObject(instance, operand, input, result);
                break;
            case Instance
                when call.Method.IsFramework()
                    && (Readers.Contains(call.Method.Name) || call.Method.Name == "ThrowIfNull"):
                break;
            case ListRef list when !MayChange(operand):
                ExposeElements(list, operand);
                break;
            default:
                interpreter.Objects.Expose(operand.Value, Operation);
                break;
        }
    }

    private bool MayChange(Operand operand)
    {
        var declaredType = operand.Parameter?.OriginalDefinition.Type ?? operand.Type;
        if (!CollectionKinds.IsChangeable(declaredType))
        {
            return false;
        }

        if (operand.Parameter is { } parameter && interpreter.Project.Declared.Sets.HolderFor(parameter) is not null)
        {
            return false;
        }

        return !call.Method.IsFramework() || !Readers.Contains(call.Method.Name);
    }

    private void ExposeElements(ListRef list, Operand operand)
    {
        if (
            list.Contents.Content?.Value is Sequence elements
            && (!call.Method.IsFramework() || CollectionKinds.IsChangeable(operand.Type.ElementType()))
        )
        {
            interpreter.Objects.Expose(elements, Operation);
        }
    }

    /// <summary>A method without a result works on its operands. Given one input, it encrypts that into its last.</summary>
    private void ChangeLibraryObject(Instance instance, Operand operand, Operand? input, Unknown result)
    {
        if (!call.Method.ReturnsVoid || call.Method.Name == "Dispose")
        {
            return;
        }

        var shares = new Shares(interpreter, Operation);
        bool isLast = !operand.IsReceiver && operand == call.Operands[call.Operands.Count - 1];
        if (isLast && input is not null && !Symbols.Comparer.Equals(input.Type, operand.Type))
        {
            var converted = Shares.MapInput(
                shares.Reduce(input.Value),
                secret => secret with { IsConverted = true },
                Operation
            );
            interpreter.Variables.Write(instance.Held, input.Traced with { Value = converted }, Operation);
            interpreter.Observe(new TrustedConversion(Operation, interpreter.Context, call.Method));
            return;
        }

        bool staysEmpty = call.Arguments.Append(operand).All(other => Totals.IsNothing(shares.Reduce(other.Value)));
        if (!staysEmpty)
        {
            var reason = Reason.NotFollowed(Operation, "may change what was added up, and has no [SecureAdd]");
            interpreter.Variables.Write(
                instance.Held,
                Traced.Plain(new Unknown(reason, result.Origins) { IsFromLibrary = true }),
                Operation
            );
        }
    }

    /// <summary>A library that makes an object of a type that it was only told of fills its members from outside.</summary>
    private void NoteOutsideObject(ITypeSymbol? type)
    {
        bool isMadeToOrder =
            call.Method.OriginalDefinition.ReturnType.WithoutTask() is ITypeParameterSymbol
            && !call.Method.IsInSource();
        bool isHandedThrough = call.Operands.Any(operand =>
            operand.Type is INamedTypeSymbol given
            && (given.TypeArguments.Contains(type, Symbols.Comparer) || Symbols.Comparer.Equals(given, type))
        );
        bool isService =
            call.Operands.Any(operand => operand.Type?.Name == nameof(IServiceProvider)) || call.Operands.Count == 0;
        if (isMadeToOrder && !isHandedThrough && !isService && interpreter.Project.Relevant.HasSets(type))
        {
            interpreter.Observe(new OutsideObject(Operation, interpreter.Context, type!, "a deserializer"));
        }
    }
}
