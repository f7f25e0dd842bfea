using Leakage.Engine;
using Leakage.Tables;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Traces single values: arithmetic on constants, and what may be done to an input without making the sum non-linear.</summary>
internal sealed class Scalars(Tracer tracer)
{
    /// <summary>The number that a constant or a group's key is.</summary>
    public static double Number(Value value, IOperation operation) =>
        value switch
        {
            Constant { Content: double number } => number,
            Cell { Group: { } rows } key when key.Column.TryNumber(key.Column.Codes[rows.Rows[0]]) is { } number =>
                number,
            _ => throw UntracedException.At(
                operation,
                value is Secret or Single ? "is not linear in one person's input"
                    : value is Cell ? "computes with a column, which is not traced"
                    : "is known only at run time"
            ),
        };

    public static Value Arithmetic(IOperation operation, BinaryOperatorKind kind, Value left, Value right)
    {
        if (left is Single single && right is not Single)
        {
            return new Single(single.Run with { Element = Arithmetic(operation, kind, single.Run.Element, right) });
        }

        if (right is Single other && left is not Secret)
        {
            return new Single(other.Run with { Element = Arithmetic(operation, kind, left, other.Run.Element) });
        }

        if (left is Secret || right is Secret)
        {
            // A known offset subtracts out, so only the factor is kept.
            double constant = Number(left is Secret ? right : left, operation);
            var secret = left as Secret ?? (Secret)right;
            return Weighted(
                secret with
                {
                    IsConverted = secret.IsConverted || kind is BinaryOperatorKind.Add or BinaryOperatorKind.Subtract,
                },
                operation,
                kind switch
                {
                    BinaryOperatorKind.Multiply => constant,
                    BinaryOperatorKind.Divide when left is Secret && operation.Type.IsFractional() => 1 / constant,
                    BinaryOperatorKind.Add => 1,
                    BinaryOperatorKind.Subtract => left is Secret ? 1 : -1,
                    _ => throw UntracedException.At(operation, "is not linear in one person's input"),
                }
            );
        }

        double a = Number(left, operation),
            b = Number(right, operation);
        double result = kind switch
        {
            BinaryOperatorKind.Add => a + b,
            BinaryOperatorKind.Subtract => a - b,
            BinaryOperatorKind.Multiply => a * b,
            BinaryOperatorKind.Divide => operation.Type.IsFractional() ? a / b : Math.Truncate(a / b),
            BinaryOperatorKind.Remainder => a % b,
            _ => double.NaN,
        };
        return Fits(result, operation.Type)
            ? new Constant(result, operation.Type)
            : throw UntracedException.At(operation, "is not arithmetic that is traced");
    }

    /// <summary>A call or a cast that is taken to keep the value: it gives a share, a ciphertext or the like.</summary>
    public static Secret Converted(
        IOperation operation,
        Secret secret,
        ITypeSymbol? from,
        ITypeSymbol? to,
        IMethodSymbol? method
    )
    {
        if (method is { ContainingType.Name: "Convert", Parameters.Length: 1 } && method.IsFramework())
        {
            return Cast(operation, secret, from, to);
        }

        bool hidesNumber =
            to is INamedTypeSymbol { Name: "Task" or "ValueTask" or "Lazy", TypeArguments: [var inner] }
            && inner.IsNumeric();
        return
            to
                is null
                    or { TypeKind: TypeKind.Error or TypeKind.Dynamic or TypeKind.TypeParameter }
                    or { SpecialType: SpecialType.System_Object or SpecialType.System_Void }
            || to.IsNumeric()
            || hidesNumber
            || Symbols.Comparer.Equals(from, to)
            ? throw UntracedException.At(operation, "computes a new value from the input, which may not be linear")
            : secret with
            {
                IsConverted = true,
            };
    }

    public Value Convert(IConversionOperation conversion)
    {
        var (from, to) = (conversion.Operand.Type, conversion.Type);
        var value = tracer.Evaluate(conversion.Operand);
        bool isUsers = conversion.OperatorMethod is { } method && !method.IsFramework();
        return value switch
        {
            People or Items when isUsers || conversion.IsTryCast => throw UntracedException.At(
                conversion,
                "converts a collection in a way that is not traced"
            ),
            Secret secret => OnSecret(secret),
            Single { Run.Element: Secret secret } single => new Single(single.Run with { Element = OnSecret(secret) }),
            Constant { Content: double number } when to.IsNumeric() => (
                to.IsFractional() ? number : Math.Truncate(number)
            )
                is var converted
            && Fits(converted, to)
                ? new Constant(converted, to.WithoutNullable())
                : throw UntracedException.At(conversion, "overflows"),

            // Widening keeps a cell's number. An enum's number is not what its cell spells.
            Cell
                when isUsers
                    || (
                        !conversion.IsImplicit
                        && to.IsNumeric()
                        && !Symbols.Comparer.Equals(from.WithoutNullable(), to.WithoutNullable())
                    ) => throw UntracedException.At(conversion, "changes a column's value"),
            _ => value,
        };

        Secret OnSecret(Secret secret) =>
            isUsers && !to.IsNumeric()
                ? Converted(conversion, secret, from, to, null)
                : Cast(conversion, secret, from, to);
    }

    /// <summary>A yes/no input made a number, as in <c>vote ? 1 : 0</c>; null for any other conditional.</summary>
    public Secret? Vote(IConditionalOperation conditional) =>
        tracer.Lambdas.Current is not null
        && conditional is { WhenTrue.ConstantValue.HasValue: true, WhenFalse: { ConstantValue.HasValue: true } no }
        && conditional.Type.IsNumeric()
        && Tracer.Lazily(() => tracer.Evaluate(conditional.Condition))
            is Secret { Weight: 1, IsConverted: false } secret
            ? Weighted(
                secret with
                {
                    IsConverted = true,
                },
                conditional,
                Number(tracer.Evaluate(conditional.WhenTrue), conditional) - Number(tracer.Evaluate(no), conditional)
            )
            : null;

    public Value Unary(IUnaryOperation unary) =>
        unary.OperatorKind switch
        {
            UnaryOperatorKind.Not => Predicates.Negate(tracer.Evaluate(unary.Operand), unary),
            UnaryOperatorKind.Minus => Arithmetic(
                unary,
                BinaryOperatorKind.Multiply,
                tracer.Evaluate(unary.Operand),
                new Constant(-1.0)
            ),
            UnaryOperatorKind.Plus => tracer.Evaluate(unary.Operand),
            _ => throw UntracedException.At(unary, "is not an operator that is traced"),
        };

    public Value Binary(IBinaryOperation binary)
    {
        Value left = tracer.Evaluate(binary.LeftOperand),
            right = tracer.Evaluate(binary.RightOperand);
        bool isUsers = binary.OperatorMethod is { } method && !method.IsFramework();
        return binary.OperatorKind switch
        {
            // In C#, null is neither less nor greater than anything, and equal to no number.
            not BinaryOperatorKind.NotEquals
                when binary.IsLifted
                    && Predicates.RelationOf(binary.OperatorKind) is { } lifted
                    && left is not Constant { Content: null }
                    && right is not Constant { Content: null } => Predicates.Combine(
                binary,
                [
                    .. new[] { left, right }
                        .OfType<Cell>()
                        .Select(cell => Predicates.Compare(binary, cell, Relation.NotEqual, new Constant(null))),
                    Predicates.Compare(binary, left, lifted, right),
                ],
                needsAll: true
            ),
            var kind when Predicates.RelationOf(kind) is { } relation && !isUsers => Predicates.Compare(
                binary,
                left,
                relation,
                right
            ),
            BinaryOperatorKind.ConditionalAnd
            or BinaryOperatorKind.And when binary.Type?.SpecialType == SpecialType.System_Boolean => Predicates.Combine(
                binary,
                [left, right],
                needsAll: true
            ),
            BinaryOperatorKind.ConditionalOr
            or BinaryOperatorKind.Or when binary.Type?.SpecialType == SpecialType.System_Boolean => Predicates.Combine(
                binary,
                [left, right],
                needsAll: false
            ),
            var kind => Arithmetic(binary, kind, left, right),
        };
    }

    public Value Call(IInvocationOperation call)
    {
        var operands = call.Operands();
        if (
            call.TargetMethod is { Name: "Equals", ContainingType.SpecialType: SpecialType.System_String }
            && operands.Count(operand => operand.Type?.TypeKind != TypeKind.Enum) == 2
        )
        {
            return Predicates.Compare(call, tracer.Evaluate(operands[0]), Relation.Equal, tracer.Evaluate(operands[1]));
        }

        return Wrap(call, operands);
    }

    /// <summary>A call or a constructor that is given one person's input and nothing else about anybody.</summary>
    public Value Wrap(IOperation operation, List<IOperation> operands)
    {
        var values = operands
            .Select(operand => (Operand: operand, Value: Tracer.Lazily(() => tracer.Evaluate(operand))))
            .ToList();
        var personal = values.FindAll(operand =>
            operand.Value is not Constant
            && (operand.Value is not Unknown || tracer.Variables.MentionsPeople(operand.Operand))
        );
        if (
            personal is not [var (input, value)]
            || (value as Secret ?? (value as Single)?.Run.Element as Secret) is not { } secret
        )
        {
            throw personal is [{ Value: Unknown unknown }]
                ? unknown.Refusal
                : UntracedException.At(operation, "is not a call that is traced");
        }

        var converted = Converted(
            operation,
            secret,
            input.Type,
            operation.Type,
            (operation as IInvocationOperation)?.TargetMethod
        );
        return value is Single single ? new Single(single.Run with { Element = converted }) : converted;
    }

    /// <summary>Cutting an input to a byte, or rounding it after scaling it by a fraction, is no longer the input.</summary>
    private static Secret Cast(IOperation operation, Secret secret, ITypeSymbol? from, ITypeSymbol? to)
    {
        static bool IsNarrow(ITypeSymbol? type) =>
            type.WithoutNullable()?.SpecialType is >= SpecialType.System_Boolean and <= SpecialType.System_UInt16;

        bool rounds = from.IsFractional() && to.IsNumeric() && !to.IsFractional();
        return (IsNarrow(to) && !IsNarrow(from)) || (rounds && secret.Weight != Math.Floor(secret.Weight))
            ? throw UntracedException.At(operation, "cuts off part of the input")
            : secret with
            {
                IsConverted = secret.IsConverted || rounds,
            };
    }

    private static Secret Weighted(Secret secret, IOperation operation, double factor) =>
        Cohort.IsWeight(secret.Weight * factor)
            ? secret with
            {
                Weight = secret.Weight * factor,
            }
            : throw UntracedException.At(operation, "gives a weight outside 1e-18 to 1e18");

    private static bool Fits(double number, ITypeSymbol? type) =>
        Math.Abs(number)
            <= type.WithoutNullable()?.SpecialType switch
            {
                SpecialType.System_SByte or SpecialType.System_Byte => sbyte.MaxValue,
                SpecialType.System_Int16 or SpecialType.System_UInt16 or SpecialType.System_Char => short.MaxValue,
                SpecialType.System_Int32 or SpecialType.System_UInt32 => int.MaxValue,
                _ => 9e15,
            }
        && (
            number >= 0
            || type.WithoutNullable()?.SpecialType
                is not (
                    SpecialType.System_Byte
                    or SpecialType.System_UInt16
                    or SpecialType.System_UInt32
                    or SpecialType.System_UInt64
                )
        );
}
