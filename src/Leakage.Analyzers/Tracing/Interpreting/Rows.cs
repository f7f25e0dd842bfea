using Leakage.Analyzers.Declarations;
using Leakage.Tables;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Reads a member of a person's row: a private input, a roster column, or something computed from those.</summary>
internal sealed class Rows(Interpreter interpreter, IOperation reference)
{
    private ProjectDeclarations Declared => interpreter.Project.Declared;

    public Value Read(Secret row, ISymbol member)
    {
        var property = member.Canonical();
        bool isInput = IsInput(property);
        bool isOfRow = row.IsUntouched && (row.Property is null || (isInput && !IsInput(row.Property)));
        if (!isOfRow)
        {
            return ReadInside(row, property);
        }

        var computed = interpreter.Members.FollowGetter(reference, member, row);
        if (isInput)
        {
            return ComputedFromOtherInput(computed, property) ?? row with { Property = property };
        }

        var set = row.Visit.Population.Set;
        var column = ColumnFor(set, property);
        if (computed is not null && (column is null || computed is ColumnValue or RowTest))
        {
            return computed;
        }

        if (column is not null)
        {
            return ReadColumn(row.Visit, set!.Roster!.File, column, member);
        }

        return IsOnlyNumber(property) && set is not null
            ? row with
            {
                IsConverted = true,
            }
            : row with
            {
                Property = property,
            };
    }

    /// <summary>Null unless the set has a roster with a column of the property's name.</summary>
    public static Column? ColumnFor(DeclaredSet? set, ISymbol property)
    {
        try
        {
            return set?.Roster?.File.Read(table => table.Find(property.Name));
        }
        catch (RefusalException)
        {
            // Two columns match the name, so it says nothing about who is in a sum.
            return null;
        }
    }

    private bool IsInput(ISymbol? property) =>
        property is not null && Declared.Annotations.Has(property, AnnotationKind.PrivateInput);

    /// <summary>A share that wraps one number is that number.</summary>
    private bool IsOnlyNumber(ISymbol member)
    {
        var type = member.ContainingType;
        bool isOnlyField =
            type.IsInSource()
            && type.BaseType?.IsFramework() == true
            && type.GetMembers().OfType<IFieldSymbol>().Count(field => !field.IsStatic) == 1;
        return isOnlyField
            && member.ValueType().IsNumeric()
            && !interpreter.Project.HasCode((member as IPropertySymbol)?.GetMethod);
    }

    private Value ReadInside(Secret input, ISymbol member) =>
        IsOnlyNumber(member)
            ? input with
            {
                IsConverted = true,
            }
            : new Derived(input, Distortion.Encoded, Reason.NotLinear(reference, "is computed from a private input"));

    /// <summary>Such a property is no quantity of its own, whatever its attribute says.</summary>
    private Value? ComputedFromOtherInput(Value? computed, ISymbol property)
    {
        var value = computed is null ? null : new Shares(interpreter, reference).Reduce(computed);
        var source = (value as Secret ?? (value as Derived)?.Input)?.Property;
        if (!IsInput(source) || Symbols.Comparer.Equals(source, property))
        {
            return null;
        }

        if (value is not Derived derived)
        {
            return value;
        }

        return new Derived(
            derived.Input,
            derived.Distortion,
            Reason.NotLinear(
                reference,
                $"is computed from the input '{source!.Name}', so it is no independent quantity"
            )
        );
    }

    private Value ReadColumn(Visit visit, DataFile file, Column column, ISymbol member)
    {
        if (Declared.Files.IsPrivate(column))
        {
            return new Secret(visit, member.Canonical());
        }

        if (HasOperators(member))
        {
            return new Unknown(
                Reason.NotFollowed(
                    reference,
                    $"is computed, and so need not hold what the column '{column.Name}' says"
                ),
                []
            );
        }

        try
        {
            if (member.ValueType()?.SpecialType == SpecialType.System_String)
            {
                // Cells that are one number must then be one text as well.
                file.Remember("text " + column.Name, _ => column.AsText(), _ => 0);
            }

            return new ColumnValue(visit, column);
        }
        catch (RefusalException refusal)
        {
            return new Unknown(Reason.Refused(reference, refusal), []);
        }
    }

    private bool HasOperators(ISymbol member) =>
        member is IPropertySymbol { GetMethod: { } getter }
        && interpreter
            .Project.Bodies.Of(getter)
            ?.Operations.Exists(part => part is IBinaryOperation or IIsPatternOperation or IUnaryOperation) == true;
}
