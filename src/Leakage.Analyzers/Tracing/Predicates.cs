using System.Globalization;
using Leakage.Tables;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Turns C# comparisons and patterns into conditions on a roster, or decides them where both sides are known.</summary>
internal static class Predicates
{
    public static Relation? RelationOf(BinaryOperatorKind kind) =>
        kind switch
        {
            BinaryOperatorKind.Equals => Relation.Equal,
            BinaryOperatorKind.NotEquals => Relation.NotEqual,
            BinaryOperatorKind.LessThan => Relation.Less,
            BinaryOperatorKind.LessThanOrEqual => Relation.LessOrEqual,
            BinaryOperatorKind.GreaterThan => Relation.Greater,
            BinaryOperatorKind.GreaterThanOrEqual => Relation.GreaterOrEqual,
            _ => null,
        };

    /// <summary>A bool constant or a test.</summary>
    public static Value Truth(Value value, IOperation operation) =>
        value switch
        {
            Constant { Content: bool } or Test => value,
            Cell cell => OnRow(cell, new Comparison(cell.Column.Name, Relation.Equal, true)),
            _ => throw Unusable(value, operation),
        };

    public static Value Negate(Value value, IOperation operation) =>
        Truth(value, operation) is var truth && truth is Test test
            ? new Test(new Not(test.Condition))
            : new Constant(truth is Constant { Content: false });

    public static Value Combine(IOperation operation, IReadOnlyList<Value> parts, bool needsAll)
    {
        List<Value> truths = [.. parts.Select(part => Truth(part, operation))];
        List<Condition> tests = [.. truths.OfType<Test>().Select(test => test.Condition)];
        return truths.Exists(truth => truth is Constant { Content: bool holds } && holds != needsAll)
                ? new Constant(!needsAll)
            : tests.Count == 0 ? new Constant(needsAll)
            : new Test(
                tests is [var only] ? only
                : needsAll ? new All(tests)
                : new Any(tests)
            );
    }

    public static Value Compare(IOperation operation, Value left, Relation relation, Value right)
    {
        switch (left, right)
        {
            case (Constant { Content: var a }, Constant { Content: var b })
                when relation is Relation.Equal or Relation.NotEqual || (a is double && b is double):
                int order =
                    a is double x && b is double y ? x.CompareTo(y)
                    : Equals(a, b) ? 0
                    : 1;
                return new Constant(
                    relation switch
                    {
                        Relation.Equal => order == 0,
                        Relation.NotEqual => order != 0,
                        Relation.Less => order < 0,
                        Relation.LessOrEqual => order <= 0,
                        Relation.Greater => order > 0,
                        _ => order >= 0,
                    }
                );
            case (Constant, Cell) or (Cell { Group: not null }, Cell { Group: null }):
                return Compare(operation, right, Mirrored(relation), left);
            case (Cell cell, Constant constant):
                return OnRow(cell, Against(cell.Column, relation, constant));

            // The order of an enum's members is not that of their names, so only numbers are ordered against a key.
            case (Cell cell, Cell { Group: { } rows } key):
                return OnRow(
                    cell,
                    new Comparison(
                        cell.Column.Name,
                        relation,
                        relation is Relation.Equal or Relation.NotEqual
                            ? rows.First(key.Column)
                            : Scalars.Number(key, operation)
                    )
                );
            case (Composite a, Composite b)
                when a.Parts.Count == b.Parts.Count && relation is Relation.Equal or Relation.NotEqual:
                var equal = Combine(
                    operation,
                    [.. a.Parts.Select((part, i) => Compare(operation, part.Value, Relation.Equal, b.Parts[i].Value))],
                    needsAll: true
                );
                return relation == Relation.Equal ? equal : Negate(equal, operation);
            default:
                throw Unusable(left is Constant or Cell ? right : left, operation);
        }
    }

    public static Value Match(Tracer tracer, Value value, IPatternOperation pattern) =>
        pattern switch
        {
            IConstantPatternOperation constant => Compare(
                pattern,
                value,
                Relation.Equal,
                tracer.Evaluate(constant.Value)
            ),
            IRelationalPatternOperation relational when RelationOf(relational.OperatorKind) is { } relation => Compare(
                pattern,
                value,
                relation,
                tracer.Evaluate(relational.Value)
            ),
            INegatedPatternOperation negated => Negate(Match(tracer, value, negated.Pattern), pattern),
            IBinaryPatternOperation binary => Combine(
                pattern,
                [.. Operands(binary).Select(part => tracer.Nested(part, () => Match(tracer, value, part)))],
                binary.OperatorKind == BinaryOperatorKind.And
            ),
            IDiscardPatternOperation => new Constant(true),
            IRecursivePatternOperation
            {
                DeconstructionSubpatterns.Length: 0,
                PropertySubpatterns.Length: > 0
            } recursive when Symbols.Comparer.Equals(recursive.MatchedType, recursive.InputType) => Combine(
                pattern,
                [
                    .. recursive.PropertySubpatterns.Select(part =>
                        part.Member is IMemberReferenceOperation member
                            ? tracer.Nested(part, () =>
                                Match(tracer, tracer.Members.Part(member, value, tracer.Lambdas.Current), part.Pattern)
                            )
                            : throw UntracedException.At(part, "does not compile")
                    ),
                ],
                needsAll: true
            ),
            _ => throw UntracedException.At(pattern, "is not a kind of pattern that is traced"),
        };

    /// <summary>A long chain of one operator, without recursion.</summary>
    private static List<IPatternOperation> Operands(IBinaryPatternOperation chain)
    {
        var operands = new List<IPatternOperation>();
        IPatternOperation rest = chain;
        for (; rest is IBinaryPatternOperation link && link.OperatorKind == chain.OperatorKind; rest = link.LeftPattern)
        {
            operands.Add(link.RightPattern);
        }

        return [rest, .. operands];
    }

    private static Value OnRow(Cell cell, Condition condition) =>
        cell.Group is { } rows
            ? new Constant(
                rows.File.Read(table => condition.Filter(table, [rows.Rows[0]], CancellationToken.None)).Length == 1
            )
            : new Test(condition);

    private static Condition Against(Column column, Relation relation, Constant constant) =>
        constant switch
        {
            { Content: double number, Type: { TypeKind: TypeKind.Enum } type } => new EnumComparison(
                column.Name,
                [
                    .. type.GetMembers()
                        .OfType<IFieldSymbol>()
                        .Where(member => member.HasConstantValue)
                        .Select(member => new KeyValuePair<string, long>(
                            member.Name,
                            (long)Convert.ToDouble(member.ConstantValue, CultureInfo.InvariantCulture)
                        )),
                ],
                relation,
                (long)number
            ),
            _ => new Comparison(
                column.Name,
                relation,
                constant.Content is char letter ? letter.ToString() : constant.Content ?? ""
            ),
        };

    private static Relation Mirrored(Relation relation) =>
        relation switch
        {
            Relation.Less => Relation.Greater,
            Relation.LessOrEqual => Relation.GreaterOrEqual,
            Relation.Greater => Relation.Less,
            Relation.GreaterOrEqual => Relation.LessOrEqual,
            _ => relation,
        };

    private static RefusalException Unusable(Value value, IOperation operation) =>
        (value as Unknown)?.Refusal
        ?? UntracedException.At(
            operation,
            value is Secret or Single
                ? "tests a person's input or row itself, not a column"
                : "is not a comparison of a roster column with a constant"
        );
}
