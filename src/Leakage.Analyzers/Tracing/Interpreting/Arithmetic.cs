using Leakage.Engine;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Computes with constants, and knows what may be done to an input without making a sum of it non-linear.</summary>
internal sealed class Arithmetic(Interpreter interpreter, IOperation operation)
{
    /// <summary>The number that a constant or a group's key is.</summary>
    public static double? NumberOf(Value value) =>
        value switch
        {
            Constant { Content: double number } => number,
            GroupKey key => key.Column.TryNumber(key.Column.Codes[key.Rows.Rows[0]]),
            _ => null,
        };

    /// <summary>A constant's text, where every culture writes it alike.</summary>
    public static string? TextOf(Value value) =>
        value switch
        {
            Constant { Content: string text } => text,
            Constant { Content: double number and >= 0, Type: not { TypeKind: TypeKind.Enum } } constant
                when !constant.Type.IsFractional() => Words.Number(number, 15),
            _ => null,
        };

    /// <summary>A number in the operation's type, unless it overflows.</summary>
    public static Value Narrow(IOperation operation, double number)
    {
        var type = operation.Type.WithoutNullable();
        double result = type.IsFractional() ? number : Math.Truncate(number);
        var (least, greatest) = RangeOf(type);
        return result >= least && result <= greatest
            ? new Constant(result, type)
            : new Unknown(Reason.NotFollowed(operation, "is not arithmetic that is traced"), []);
    }

    /// <summary>Cutting an input to a byte, or rounding it after scaling it by a fraction, is no longer the input.</summary>
    public static Value Cast(IOperation cast, Secret secret, ITypeSymbol? from)
    {
        if (IsNarrow(cast.Type) && !IsNarrow(from))
        {
            return new Derived(secret, Distortion.Encoded, Reason.NotLinear(cast, "cuts off part of the input"));
        }

        return from.IsFractional() && !cast.Type.IsFractional() ? Round(cast, secret, digits: 0) : secret;
    }

    /// <summary>A square that is cut to a byte, or rounded after its input was given a fraction, is no square any more.</summary>
    public static Derived Cast(IOperation cast, Derived derived, ITypeSymbol? from)
    {
        var input = derived.Input;
        bool hasFraction = input.Weight != Math.Floor(input.Weight) || input.Shift != Math.Floor(input.Shift);
        bool cutsOff =
            (IsNarrow(cast.Type) && !IsNarrow(from))
            || (hasFraction && from.IsFractional() && !cast.Type.IsFractional());
        return cutsOff && derived.Shape == Shape.Square
            ? derived with
            {
                Shape = Shape.OfValue,
                Selection = null,
            }
            : derived;
    }

    /// <summary>Rounding to the input's own unit or finer, as to cents, is taken to lose nothing that matters.</summary>
    public static Value Round(IOperation rounding, Secret secret, double digits)
    {
        double units = secret.Weight * Math.Pow(10, digits);
        bool isWhole = Math.Abs(units - Math.Round(units)) < 1e-9 && Math.Abs(units) > 0.5;
        return isWhole
            ? secret with
            {
                IsConverted = true,
            }
            : new Derived(secret, Distortion.Encoded, Reason.NotLinear(rounding, "cuts off part of the input"));
    }

    public Value Apply(BinaryOperatorKind kind, Value left, Value right)
    {
        var shares = new Shares(interpreter, operation);
        var first = shares.Reduce(left);
        var second = shares.Reduce(right);
        return Alternatives.Map(first, one => Alternatives.Map(second, other => ApplyToPlain(kind, one, other)));
    }

    /// <summary>Something computed from these values that is not linear in them.</summary>
    public Value Function(IReadOnlyList<Value> operands, Distortion distortion)
    {
        var inputs = operands
            .Select(operand => operand as Secret ?? (operand as Derived)?.Input)
            .OfType<Secret>()
            .ToList();
        var worst = operands.OfType<Derived>().OrderByDescending(derived => derived.Distortion).FirstOrDefault();
        bool hasOthers = operands.Any(operand =>
            operand is not (Secret or Derived) && Origins.DeclaredIn(operand).Any()
        );
        var unknown = operands.OfType<Unknown>().FirstOrDefault(operand => !Shapes.IsSquare(operand));
        if (inputs.Count == 0 || hasOthers || inputs.Exists(input => input.Visit != inputs[0].Visit))
        {
            return Unknown.From(unknown?.Reason ?? WhyNotComputed(operands), operands) with
            {
                IsHandedIn = unknown?.IsHandedIn == true,
            };
        }

        if (!inputs.TrueForAll(inputs[0].IsSameInput) && distortion < Distortion.Reshaped)
        {
            distortion = Distortion.Reshaped;
        }

        return new Derived(
            inputs[0],
            worst?.Distortion > distortion ? worst.Distortion : distortion,
            unknown?.Reason ?? Reason.NotLinear(operation)
        )
        {
            Shape = Shapes.Of(operands),
        };
    }

    /// <summary>The product of operands of which the first is an input, and the second the same input or the exponent 2.</summary>
    public Derived Square(IReadOnlyList<Value> operands) =>
        new((Secret)operands[0], Distortion.Squared, Reason.NotLinear(operation))
        {
            Shape = Shapes.Of(operands) == Shape.Unknown ? Shape.Unknown : Shape.Square,
        };

    public Value Scale(Value value, double factor) =>
        Shares.MapInput(
            value,
            secret =>
                Cohort.IsWeight(secret.Weight * factor)
                    ? secret with
                    {
                        Weight = secret.Weight * factor,
                        Shift = secret.Shift * factor,
                    }
                    : new Derived(
                        secret,
                        Distortion.Encoded,
                        Reason.NotLinear(operation, "gives a weight outside 1e-18 to 1e18")
                    ),
            operation
        );

    private static bool IsNarrow(ITypeSymbol? type) =>
        type.WithoutNullable()?.SpecialType is >= SpecialType.System_Boolean and <= SpecialType.System_UInt16;

    /// <summary>Past 9e15 a double no longer holds every whole number.</summary>
    private static (double Least, double Greatest) RangeOf(ITypeSymbol? type) =>
        type?.SpecialType switch
        {
            SpecialType.System_SByte => (sbyte.MinValue, sbyte.MaxValue),
            SpecialType.System_Byte => (0, byte.MaxValue),
            SpecialType.System_Int16 => (short.MinValue, short.MaxValue),
            SpecialType.System_UInt16 => (0, ushort.MaxValue),
            SpecialType.System_Char => (1, 0),
            SpecialType.System_Int32 => (int.MinValue, int.MaxValue),
            SpecialType.System_UInt32 => (0, uint.MaxValue),
            SpecialType.System_UInt64 => (0, 9e15),
            _ => (-9e15, 9e15),
        };

    private static double Compute(BinaryOperatorKind kind, double left, double right) =>
        kind switch
        {
            BinaryOperatorKind.Add => left + right,
            BinaryOperatorKind.Subtract => left - right,
            BinaryOperatorKind.Multiply => left * right,
            BinaryOperatorKind.Divide => left / right,
            BinaryOperatorKind.Remainder => left % right,
            _ => double.NaN,
        };

    private Reason WhyNotComputed(IReadOnlyList<Value> operands)
    {
        if (operands.Any(operand => operand is Secret or Amount))
        {
            return Reason.NotLinear(operation);
        }

        return Reason.NotFollowed(
            operation,
            operands.Any(operand => operand is ColumnValue)
                ? "computes with a column, which is not traced"
                : "is not arithmetic that is traced"
        );
    }

    private Value ApplyToPlain(BinaryOperatorKind kind, Value left, Value right)
    {
        if (operation.Type?.SpecialType == SpecialType.System_String)
        {
            return TextOf(left) is { } start && TextOf(right) is { } end
                ? new Constant(start + end, operation.Type)
                : new Unknown(Reason.RunTime(operation), []);
        }

        if (NumberOf(left) is { } first && NumberOf(right) is { } second && operation.Type.IsNumeric())
        {
            return Narrow(operation, Compute(kind, first, second));
        }

        var result = kind switch
        {
            BinaryOperatorKind.Add => Sum(left, right),
            BinaryOperatorKind.Subtract => Sum(left, Negated(right)),
            BinaryOperatorKind.Multiply => Product(left, right) ?? Product(right, left),
            BinaryOperatorKind.Divide when operation.Type.IsFractional() && NumberOf(right) is { } divisor => Product(
                left,
                new Constant(1 / divisor)
            ),

            // A running total modulo a prime tells no more than the total.
            BinaryOperatorKind.Remainder when left is Growing && !Visits.In(right).Any() => left,
            _ => null,
        };
        return result ?? Function([left, right], Distortion.Encoded);
    }

    private Value? Negated(Value value) =>
        value switch
        {
            Secret or Amount => Scale(value, -1),
            Unknown { IsNeutral: true } => value,
            _ => NumberOf(value) is { } number ? new Constant(-number) : null,
        };

    private Value? Sum(Value left, Value? right)
    {
        if (right is null)
        {
            return null;
        }

        if (
            left is Unknown and not (Derived or Growing or { IsNeutral: true })
            && NumberOf(right) is { } distance
            && distance == Math.Floor(distance)
        )
        {
            var unknown = (Unknown)left;
            var position = unknown.Position ?? new Position(unknown, 0);
            return new Unknown(unknown.Reason, unknown.Origins)
            {
                Position = position.Plus((long)distance),
                IsHandedIn = unknown.IsHandedIn,
            };
        }

        return new Totals(interpreter).TryAdd(left, right);
    }

    private Value? Product(Value value, Value factor)
    {
        if (value is Secret or Amount && NumberOf(factor) is { } number)
        {
            return Scale(value, number);
        }

        bool isSquare = value is Secret secret && factor is Secret other && secret.IsSameInput(other);
        if (isSquare)
        {
            return Square([value, factor]);
        }

        bool isWholeMultiple = Shapes.IsSquare(value) && NumberOf(factor) is { } times && times == Math.Floor(times);
        return isWholeMultiple ? (Derived)value with { Selection = null } : null;
    }
}
