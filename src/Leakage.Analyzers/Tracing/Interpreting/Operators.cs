using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Picks the meaning of an operator or a conversion.</summary>
internal sealed class Operators(Interpreter interpreter)
{
    public Value VisitBinary(IBinaryOperation binary)
    {
        if (binary.OperatorKind is BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr)
        {
            return VisitShortCircuit(binary, needsAll: binary.OperatorKind == BinaryOperatorKind.ConditionalAnd);
        }

        return Apply(binary, binary.OperatorKind, binary.OperatorMethod, binary.LeftOperand, binary.RightOperand);
    }

    public Value Apply(
        IOperation operation,
        BinaryOperatorKind kind,
        IMethodSymbol? method,
        IOperation left,
        IOperation right
    )
    {
        if (method is not null && (IsMarked(method) || !method.IsFramework()))
        {
            return ApplyUsersOperator(
                operation,
                kind,
                interpreter.Calls.OperatorCall(operation, method, [left, right])
            );
        }

        var first = interpreter.Evaluate(left);
        var second = interpreter.Evaluate(right);
        if (Comparisons.RelationOf(kind) is { } relation)
        {
            bool isLifted = operation is IBinaryOperation { IsLifted: true };
            return isLifted
                ? Comparisons.CompareLifted(operation, first, relation, second)
                : Comparisons.Compare(operation, first, relation, second);
        }

        if (
            operation.Type?.SpecialType == SpecialType.System_Boolean
            && kind is BinaryOperatorKind.And or BinaryOperatorKind.Or
        )
        {
            Value[] truths = [Comparisons.Test(first, left), Comparisons.Test(second, right)];
            return kind == BinaryOperatorKind.And ? Truths.All(truths) : Truths.Any(truths);
        }

        interpreter.Delegates.EscapeAll([first, second], operation);
        return new Arithmetic(interpreter, operation).Apply(kind, first, second);
    }

    public Value VisitUnary(IUnaryOperation unary)
    {
        if (unary.OperatorMethod is { } method && IsMarked(method))
        {
            return interpreter.Calls.Invoke(interpreter.Calls.OperatorCall(unary, method, [unary.Operand]));
        }

        var operand = interpreter.Evaluate(unary.Operand);
        return unary.OperatorKind switch
        {
            UnaryOperatorKind.Not => Truths.Not(Comparisons.Truth(operand, unary)),
            UnaryOperatorKind.Minus => new Arithmetic(interpreter, unary).Apply(
                BinaryOperatorKind.Multiply,
                operand,
                new Constant(-1.0)
            ),
            UnaryOperatorKind.Plus => operand,
            UnaryOperatorKind.Hat => Alternatives.Map(operand, distance => new FromEnd(distance)),
            _ => new Arithmetic(interpreter, unary).Function([operand], Distortion.Encoded),
        };
    }

    public Value VisitTupleComparison(ITupleBinaryOperation tuples) =>
        Comparisons.Compare(
            tuples,
            interpreter.Evaluate(tuples.LeftOperand),
            Comparisons.RelationOf(tuples.OperatorKind)!.Value,
            interpreter.Evaluate(tuples.RightOperand)
        );

    /// <summary>Texts and whole numbers give a constant, such as a file's name.</summary>
    public Value VisitInterpolation(IInterpolatedStringOperation text)
    {
        var contents = text.Parts.Select(part =>
            part is IInterpolationOperation { FormatString: null, Alignment: null } or IInterpolatedStringTextOperation
                ? part.ChildOperations.First()
                : part
        );
        List<Value> parts = [.. contents.Select(interpreter.Evaluate)];
        List<string?> texts = [.. parts.Select(Arithmetic.TextOf)];
        return texts.Contains(null)
            ? new Unknown(Reason.RunTime(text), [])
            : new Constant(string.Concat(texts), text.Type);
    }

    public Value VisitConversion(IConversionOperation conversion)
    {
        if (conversion.OperatorMethod is { } method && (IsMarked(method) || !method.IsFramework()))
        {
            return ApplyUsersConversion(
                conversion,
                interpreter.Calls.OperatorCall(conversion, method, [conversion.Operand])
            );
        }

        return Convert(conversion, interpreter.Evaluate(conversion.Operand), conversion.Operand.Type);
    }

    /// <summary>Gives the value as the operation's type has it.</summary>
    public Value Convert(IOperation conversion, Value value, ITypeSymbol? from)
    {
        var to = conversion.Type;
        if (value is Either either && !Visits.In(either).Any())
        {
            return Alternatives.Map(value, one => Convert(conversion, one, from));
        }

        if (value is Derived { Shape: Shape.Square } square && to.IsNumeric())
        {
            return Arithmetic.Cast(conversion, square, from);
        }

        if (
            conversion is IConversionOperation { IsTryCast: true }
            && value is not (ListRef or Secret or Amount or Instance)
        )
        {
            return interpreter.Unknown(
                to,
                Unknown.From(Reason.NotFollowed(conversion, "is a conversion that may fail"), value)
            );
        }

        bool changesNumber = to.IsNumeric() && !Symbols.Comparer.Equals(from.WithoutNullable(), to.WithoutNullable());
        return value switch
        {
            Constant { Content: double number } when to.IsNumeric() => Arithmetic.Narrow(conversion, number),
            Constant { Content: char letter } when changesNumber => new Constant((double)letter, to),
            Secret or Amount when changesNumber => Shares.MapInput(
                value,
                secret => Arithmetic.Cast(conversion, secret, from),
                conversion
            ),

            // Widening keeps a cell's number. An enum's number is not what its cell spells.
            ColumnValue or GroupKey when changesNumber && !conversion.IsImplicit => new Unknown(
                Reason.NotFollowed(conversion, "changes a column's value"),
                []
            ),
            _ => value,
        };
    }

    private bool IsMarked(IMethodSymbol method) =>
        interpreter.Project.Declared.Methods.OfCall(method) is not null
        || interpreter.Project.Declared.Additions.OfCall(method) is not null;

    private Value VisitShortCircuit(IBinaryOperation binary, bool needsAll)
    {
        var left = Comparisons.Test(interpreter.Evaluate(binary.LeftOperand), binary.LeftOperand);
        var runsRight = needsAll ? left : Truths.Not(left);
        if (Truths.Decided(runsRight) == false && !binary.LeftOperand.ConstantValue.HasValue)
        {
            interpreter.Project.MarkDead(binary.RightOperand);
            return left;
        }

        var right = interpreter.Branches.Provided(runsRight, binary, () =>
            Comparisons.Test(interpreter.Evaluate(binary.RightOperand), binary.RightOperand)
        );
        return needsAll ? Truths.All([left, right]) : Truths.Any([left, right]);
    }

    /// <summary>On shares, adding, subtracting and scaling by a constant are taken to do that to the values.</summary>
    private Value ApplyUsersOperator(IOperation operation, BinaryOperatorKind kind, Call call)
    {
        bool isLinear =
            kind
            is BinaryOperatorKind.Add
                or BinaryOperatorKind.Subtract
                or BinaryOperatorKind.Multiply
                or BinaryOperatorKind.Divide;
        var shares = new Shares(interpreter, operation);
        if (
            IsMarked(call.Method)
            || !isLinear
            || !call.Values.Any(value => shares.Reduce(value) is Secret or Derived or Amount or Growing)
        )
        {
            return interpreter.Calls.Invoke(call);
        }

        return new Arithmetic(interpreter, operation).Apply(kind, call.Operands[0].Value, call.Operands[1].Value);
    }

    /// <summary>A share that is cast to a number is taken to give its value.</summary>
    private Value ApplyUsersConversion(IConversionOperation conversion, Call call)
    {
        var value = call.Operands[0].Value;
        bool givesNumber = conversion.Type.IsNumeric() && value is Secret or Amount;
        return givesNumber && !IsMarked(call.Method)
            ? Convert(conversion, value, conversion.Operand.Type)
            : interpreter.Calls.Invoke(call);
    }
}
