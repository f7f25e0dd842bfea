using System.Globalization;
using Leakage.Tables;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Turns comparisons into conditions on rows, or decides them where both sides are known.</summary>
internal static class Comparisons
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

    /// <summary>A bool value as a truth. A yes/no input stays an input, since a conditional may make a number of it.</summary>
    public static Value Truth(Value value, IOperation operation) => value is Secret ? value : Test(value, operation);

    /// <summary>A bool value as a test of who is in a sum.</summary>
    public static Value Test(Value value, IOperation operation) =>
        value switch
        {
            Constant { Content: bool } or RowTest or Unknown => value,
            Secret { IsConverted: true, Weight: -1 } negated => Truths.Not(
                Test(negated with { IsConverted = false, Weight = 1 }, operation)
            ),
            Secret or ColumnValue or GroupKey => Compare(operation, value, Relation.Equal, Constant.True),
            Composite truths => Truths.All([
                .. truths.Parts.Select(part => Undecided(operation, part.Value, Constant.True)),
            ]),
            _ => Undecided(operation, value, Constant.True),
        };

    /// <summary>In C#, null is neither less nor greater than anything, and equal to no number.</summary>
    public static Value CompareLifted(IOperation operation, Value left, Relation relation, Value right)
    {
        var comparison = Compare(operation, left, relation, right);
        if (relation == Relation.NotEqual || left is Constant { Content: null } || right is Constant { Content: null })
        {
            return comparison;
        }

        var cells = new[] { left, right }.Where(side => side is ColumnValue or GroupKey);
        return Truths.All([
            .. cells.Select(cell => Compare(operation, cell, Relation.NotEqual, Constant.Null)),
            comparison,
        ]);
    }

    public static Value Compare(IOperation operation, Value left, Relation relation, Value right)
    {
        bool isEquality = relation is Relation.Equal or Relation.NotEqual;
        switch (left, right)
        {
            case (Constant { Content: double first }, Constant { Content: double second }):
                return Constant.Of(Holds(first.CompareTo(second), relation));
            case (Constant first, Constant second) when isEquality:
                return Constant.Of(Holds(Equals(first.Content, second.Content) ? 0 : 1, relation));
            case (Constant or GroupKey, ColumnValue) or (Constant, GroupKey or Secret):
                return Compare(operation, right, Mirrored(relation), left);
            case (ColumnValue cell, _) when ConditionOn(cell.Column.Name, relation, right) is { } condition:
                return new RowTest(cell.Visit, condition);
            case (GroupKey key, _) when ConditionOn(key.Column.Name, relation, right) is { } condition:
                return TestKey(operation, key, condition);
            case (Secret { Visit.Population.Set: null, IsUntouched: true } part, Constant)
                when ConditionOn(part.Property?.Name ?? "", relation, right) is { } condition:
                return new RowTest(part.Visit, condition);
            case (Composite { Added: null } first, Composite { Added: null } second)
                when isEquality && first.Parts.Count == second.Parts.Count:
                var equal = Truths.All([
                    .. first.Parts.Select(
                        (part, index) => Compare(operation, part.Value, Relation.Equal, second.Parts[index].Value)
                    ),
                ]);
                return relation == Relation.Equal ? equal : Truths.Not(equal);
            default:
                return Undecided(operation, left, right);
        }
    }

    /// <summary>Whether a relation holds between two values, given the sign of their difference.</summary>
    public static bool Holds(int order, Relation relation) =>
        relation switch
        {
            Relation.Equal => order == 0,
            Relation.NotEqual => order != 0,
            Relation.Less => order < 0,
            Relation.LessOrEqual => order <= 0,
            Relation.Greater => order > 0,
            _ => order >= 0,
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

    /// <summary>Null where the other side is not known.</summary>
    private static Condition? ConditionOn(string column, Relation relation, Value other) =>
        other switch
        {
            Constant { Content: double number, Type: { TypeKind: TypeKind.Enum } type } => new EnumComparison(
                column,
                MembersOf(type),
                relation,
                (long)number
            ),
            Constant { Content: char letter } => new Comparison(column, relation, letter.ToString()),
            Constant { Content: { } content } => new Comparison(column, relation, content),
            Constant when relation == Relation.Equal => new IsMissing(column),
            Constant when relation == Relation.NotEqual => new Not(new IsMissing(column)),
            GroupKey key when relation is Relation.Equal or Relation.NotEqual => new Comparison(
                column,
                relation,
                key.Rows.First(key.Column)
            ),

            // The order of an enum's members is not that of their names, so only numbers are ordered against a key.
            GroupKey key when Arithmetic.NumberOf(key) is { } number => new Comparison(column, relation, number),
            _ => null,
        };

    private static List<KeyValuePair<string, long>> MembersOf(ITypeSymbol enumType)
    {
        var members = enumType.GetMembers().OfType<IFieldSymbol>().Where(member => member.HasConstantValue);
        return
        [
            .. members.Select(member => new KeyValuePair<string, long>(
                member.Name,
                (long)Convert.ToDouble(member.ConstantValue, CultureInfo.InvariantCulture)
            )),
        ];
    }

    private static Value TestKey(IOperation operation, GroupKey key, Condition condition)
    {
        try
        {
            int[] firstRow = [key.Rows.Rows[0]];
            return Constant.Of(
                key.Rows.File.Read(table => condition.Filter(table, firstRow, CancellationToken.None)).Length == 1
            );
        }
        catch (RefusalException refusal)
        {
            return new Unknown(Reason.Refused(operation, refusal), []);
        }
    }

    private static Unknown Undecided(IOperation operation, Value left, Value right)
    {
        Value[] sides = [left, right];
        var unknown = sides.OfType<Unknown>().FirstOrDefault();
        var input = sides
            .Select(side => side as Secret ?? (side as Derived)?.Input)
            .FirstOrDefault(secret => secret is not null);
        if (input is not null)
        {
            return new Derived(input, Distortion.Encoded, unknown?.Reason ?? WhyNoTest(operation, input))
            {
                Shape = Shapes.Of(sides),
            };
        }

        if (sides.Any(side => side is Amount))
        {
            return new Unknown(Reason.NotLinear(operation, "tests a person's input or row itself, not a column"), []);
        }

        bool isChosen = sides.Any(side => side is Either);
        return new Unknown(
            unknown?.Reason
                ?? (
                    isChosen
                        ? Reason.RunTime(operation)
                        : Reason.NotFollowed(operation, "is not a comparison of a roster column with a constant")
                ),
            []
        );
    }

    /// <summary>A property that is no input is known only at run time, unless a roster has it as a column.</summary>
    private static Reason WhyNoTest(IOperation operation, Secret tested)
    {
        if (tested.Property is not { } property || tested.Visit.Population.IsInput(property))
        {
            return Reason.NotLinear(operation, "tests a person's input or row itself, not a column");
        }

        string text = "is in no roster, so who passes this test is known only at run time";
        if (tested.Visit.Population.Set?.Roster?.File is { } file)
        {
            var nearest = Spelling.Nearest(property.Name, file.Table.Columns.Select(column => column.Name), 1);
            text =
                $"has no column in {file.Name}{string.Concat(nearest.Select(name => $" (the nearest is '{name}')"))}";
        }

        return new Reason(operation.Syntax, text, Cure.Ledger) { Symbol = property };
    }
}
