using Leakage.Tables;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>The methods of .NET and of Entity Framework that the tracing knows, apart from queries.</summary>
internal sealed class LibraryMethods(Interpreter interpreter)
{
    /// <summary>They give the value that they are called on. A task stands for its result throughout.</summary>
    private static readonly HashSet<string> Transparent =
    [
        "ConfigureAwait",
        "GetAwaiter",
        "GetResult",
        "AsTask",
        "FromResult",
        "WaitAsync",
        "WithCancellation",
    ];

    private static readonly Dictionary<string, ChangeKind> Changes = new()
    {
        ["Insert"] = ChangeKind.Add,
        ["InsertRange"] = ChangeKind.Add,
        ["TryAdd"] = ChangeKind.Add,
        ["Remove"] = ChangeKind.Remove,
        ["RemoveAt"] = ChangeKind.Remove,
        ["RemoveAll"] = ChangeKind.Remove,
        ["RemoveRange"] = ChangeKind.Remove,
        ["RemoveWhere"] = ChangeKind.Remove,
        ["RemoveFirst"] = ChangeKind.Remove,
        ["RemoveLast"] = ChangeKind.Remove,
        ["Dequeue"] = ChangeKind.Remove,
        ["TryDequeue"] = ChangeKind.Remove,
        ["Pop"] = ChangeKind.Remove,
        ["TryPop"] = ChangeKind.Remove,
        ["TryTake"] = ChangeKind.Remove,
        ["TryRemove"] = ChangeKind.Remove,
        ["ExceptWith"] = ChangeKind.Remove,
        ["IntersectWith"] = ChangeKind.Remove,
        ["Resize"] = ChangeKind.Remove,
        ["Clear"] = ChangeKind.Clear,
        ["Fill"] = ChangeKind.Overwrite,
        ["Sort"] = ChangeKind.Reorder,
        ["Reverse"] = ChangeKind.Reorder,
        ["Shuffle"] = ChangeKind.Reorder,
    };

    /// <summary>Null for a method that is not known.</summary>
    public Value? TryInvoke(Call call)
    {
        if (Ledgers.IsAdmitting(call.Method))
        {
            return Ledgers.Admit(interpreter, call);
        }

        // The analyzer sees a policy's generated body and the generator does not, and both must read the same study.
        if (interpreter.Project.Declared.Policies.IsGenerated(call.Method))
        {
            return interpreter.Unknown(call.ResultType, new Unknown(Reason.RunTime(call.Operation), []));
        }

        if (
            !IsKnownLibrary(call.Method)
            || call.Method.MethodKind == MethodKind.Constructor
            || call.Method.ContainingType.Name == "ParallelEnumerable"
        )
        {
            return null;
        }

        if (Transparent.Contains(call.Method.Name) && call.Operands.Count > 0)
        {
            return call.Operands[0].Value;
        }

        if (IsAwaitedRun(call))
        {
            return interpreter.Delegates.Apply(call.Operands[0]);
        }

        return Generate(call) ?? Compute(call) ?? Change(call) ?? new Queries(interpreter).TryRun(call);
    }

    /// <summary>Awaited at once, <c>Task.Run</c> is a call of its function.</summary>
    private static bool IsAwaitedRun(Call call) =>
        call is { Method: { Name: "Run", ContainingType.Name: "Task" }, Operands: [{ Value: Closure }, ..] }
        && call.Operation.Parent is IAwaitOperation;

    private static bool IsKnownLibrary(IMethodSymbol method) =>
        method.IsFramework()
        || (
            !method.IsInSource()
            && method.ContainingAssembly?.Name.StartsWith("Microsoft.EntityFrameworkCore", StringComparison.Ordinal)
                == true
        );

    private static Sequence? Generate(Call call)
    {
        switch (call.Method.ContainingType.Name, call.Method.Name, call.Operands)
        {
            case ("Enumerable" or "Array", "Empty", []):
                return Sequence.Empty;
            case ("Enumerable", "Range", [var start, var count]):
                return Range(start.Value, count.Value, call.Operation);
            case ("Enum", "GetValues", _):
                var type = call.Method.TypeArguments.FirstOrDefault()
                    ?? (call.Operands.ElementAtOrDefault(0)?.Operation as ITypeOfOperation)?.TypeOperand;
                var members = type?.GetMembers().OfType<IFieldSymbol>().Where(member => member.HasConstantValue);
                return type?.TypeKind == TypeKind.Enum
                    ? new Sequence(
                        [.. members!.Select(member => Constant.Of(member.ConstantValue, type))],
                        IsOrdered: false
                    )
                    : null;
            default:
                return null;
        }
    }

    private static Sequence Range(Value start, Value count, IOperation operation)
    {
        if (Arithmetic.NumberOf(start) is not { } first || Arithmetic.NumberOf(count) is not { } length)
        {
            return Collections.Undeclared(
                new Unknown((start as Unknown ?? count as Unknown)?.Reason ?? Reason.RunTime(operation), [])
            );
        }

        if (length > Limits.ExecutionsPerSite)
        {
            return Collections.Undeclared(
                new Unknown(
                    Reason.OverLimit(operation, "This range has too many numbers to unroll", Limits.ExecutionsPerSite),
                    []
                )
            );
        }

        return new Sequence([
            .. Enumerable.Range(0, (int)Math.Max(0, length)).Select(offset => new Constant(first + offset)),
        ]);
    }

    private Value? Compute(Call call)
    {
        var operands = call
            .Operands.Where(operand => operand.Type?.TypeKind != TypeKind.Enum || operand.IsReceiver)
            .ToList();
        switch (call.Method.ContainingType.Name, call.Method.Name, operands)
        {
            case ("String", "Equals", [{ Value: Constant }, { Value: Constant }])
                when operands.Count < call.Operands.Count:
                // The kind of comparison decides between two constants.
                return null;
            case ("String", "Equals", [var left, var right]):
                return Comparisons.Compare(call.Operation, left.Value, Relation.Equal, right.Value);
            case ("Convert", _, [var number]) when call.ResultType.IsNumeric() && number.Value is Secret or Amount:
                return interpreter.Operators.Convert(call.Operation, number.Value, number.Type);
            case ("Nullable", "GetValueOrDefault", [var nullable]) when nullable.Value is Secret:
                return nullable.Value;
            case ("Math" or "MathF" or "Decimal" or "Double", _, [_, ..])
                when call.Method.IsStatic && call.ResultType.IsNumeric():
                return Mathematics(call, operands);
            default:
                return null;
        }
    }

    private Value? Mathematics(Call call, List<Operand> operands)
    {
        var shares = new Shares(interpreter, call.Operation);
        List<Value> values = [.. operands.Select(operand => shares.Reduce(operand.Value))];
        List<double?> numbers = [.. values.Select(Arithmetic.NumberOf)];
        string name = call.Method.Name;
        if (name is "Min" or "Max" && numbers is [{ } first, { } second])
        {
            return new Constant(name == "Min" ? Math.Min(first, second) : Math.Max(first, second), call.ResultType);
        }

        if (
            name is "Round" or "Floor" or "Ceiling" or "Truncate"
            && values[0] is Secret or Amount { IsOnePerson: true }
            && numbers is [_] or [_, not null]
        )
        {
            return Shares.MapInput(
                values[0],
                secret => Arithmetic.Round(call.Operation, secret, numbers.ElementAtOrDefault(1) ?? 0),
                call.Operation
            );
        }

        if (name == "Parse" || !values.Exists(Shares.IsPersonal))
        {
            return null;
        }

        bool isSquare = name == "Pow" && values[0] is Secret && numbers[1] == 2;
        var arithmetic = new Arithmetic(interpreter, call.Operation);
        return isSquare ? arithmetic.Square(values) : arithmetic.Function(values, Distortion.Reshaped);
    }

    private Value? Change(Call call)
    {
        var target = call.Operands.FirstOrDefault(operand =>
            operand.Type.IsCollection() || operand.Type?.SpecialType == SpecialType.System_Array
        );
        if (
            target is null
            || target.Type!.Name.Contains("Immutable")
            || (!call.Method.ReturnsVoid && call.ResultType.IsCollection())
        )
        {
            return null;
        }

        var rest = call.Operands.Where(operand => operand != target).ToList();
        switch (call.Method.Name, rest)
        {
            case ("Add" or "Enqueue" or "Push" or "AddLast", [var element]) when target.IsReceiver:
                interpreter.Lists.Add(target.Value, element.Traced, call.Operation, element.Operation);
                break;
            case ("AddRange", [var elements]):
                var added = interpreter.Dependencies.Capture(() =>
                    interpreter.Collections.Elements(interpreter.Dependencies.Use(elements.Traced), elements.Operation)
                );
                interpreter.Lists.AddRange(target.Value, added, call.Operation, elements.Operation);
                break;
            case ("Copy" or "CopyTo" or "TryCopyTo", _)
                when rest.Find(operand => operand.Value is ListRef) is { } destination:
                interpreter.Lists.NoteFill(
                    destination.Value,
                    interpreter.Collections.Elements(target.Value, target.Operation),
                    target.Operation
                );
                interpreter.Lists.Change(destination.Value, ChangeKind.Overwrite, call.Operation, target.Value);
                break;
            case ("Add", [_, _]):
                ChangeUnknown(call, target, ChangeKind.Add, rest);
                break;
            case var (name, _) when Changes.TryGetValue(name, out var kind):
                // Array.Clear zeroes the elements, where a list's Clear removes them.
                ChangeUnknown(
                    call,
                    target,
                    kind == ChangeKind.Clear && !target.IsReceiver ? ChangeKind.Overwrite : kind,
                    rest
                );
                break;
            default:
                return null;
        }

        return Unknown.From(Reason.RunTime(call.Operation), call.Method.ReturnsVoid ? Constant.Null : target.Value);
    }

    private void ChangeUnknown(Call call, Operand target, ChangeKind kind, List<Operand> others)
    {
        var origins = Origins.Of(target.Value);
        foreach (var other in others)
        {
            if (other.Value is Closure closure)
            {
                interpreter.Delegates.Escape(closure, call.Operation, origins);
            }
            else if (other.Parameter?.RefKind == RefKind.Out)
            {
                interpreter.Assignments.Assign(
                    other.Operation,
                    Traced.Plain(new Unknown(Reason.RunTime(call.Operation), origins)),
                    call.Operation
                );
            }
        }

        if (kind == ChangeKind.Add && others.LastOrDefault() is { } added)
        {
            var elements = added.Type.IsCollection()
                ? interpreter.Collections.Elements(added.Value, added.Operation)
                : Sequence.Just(added.Value);
            interpreter.Lists.NoteFill(target.Value, elements, added.Operation);
        }

        interpreter.Lists.Change(target.Value, kind, call.Operation, [.. others.Select(other => other.Value)]);
    }
}
