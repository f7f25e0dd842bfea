using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Puts values into variables, members and elements.</summary>
internal sealed class Assignments(Interpreter interpreter)
{
    public Value VisitAssignment(IAssignmentOperation assignment)
    {
        var content = interpreter.Dependencies.Capture(() => NewValue(assignment));
        if (assignment is ISimpleAssignmentOperation { IsRef: true })
        {
            Lose(assignment.Value, assignment);
        }

        Assign(assignment.Target, content, assignment);
        return interpreter.Dependencies.Use(content);
    }

    public Value VisitStep(IIncrementOrDecrementOperation step)
    {
        var before = interpreter.Trace(step.Target);
        var kind = step.Kind == OperationKind.Increment ? BinaryOperatorKind.Add : BinaryOperatorKind.Subtract;
        var after = before with
        {
            Value = new Arithmetic(interpreter, step).Apply(kind, before.Value, new Constant(1.0)),
        };
        Assign(step.Target, after, step);
        return interpreter.Dependencies.Use(step.IsPostfix ? before : after);
    }

    /// <summary>For a place that is taken by reference, and so can be written in ways that are not seen.</summary>
    public void Lose(IOperation target, IOperation cause)
    {
        if (SlotOf(target) is { } slot)
        {
            interpreter.Variables.Lose(slot, cause);
            return;
        }

        Assign(target, Traced.Plain(new Unknown(Reason.NotFollowed(cause, "is taken by reference"), [])), cause);
    }

    /// <summary>Null unless it is a plain local or parameter.</summary>
    public Slot? SlotOf(IOperation target)
    {
        bool isVariable = target is ILocalReferenceOperation { IsDeclaration: false } or IParameterReferenceOperation;
        bool isPlain = isVariable && interpreter.Project.Declared.Sets.HolderFor(target.Referenced()!) is null;
        return isPlain ? interpreter.Scope.Find(target.Referenced()!) : null;
    }

    public void Assign(IOperation target, Traced content, IOperation writer)
    {
        switch (target)
        {
            case IVariableDeclaratorOperation declarator:
                interpreter.Variables.Declare(declarator.Symbol, content);
                break;
            case ILocalReferenceOperation { IsDeclaration: true } local:
                interpreter.Variables.Declare(local.Local, content);
                break;
            case ILocalReferenceOperation or IParameterReferenceOperation:
                AssignVariable(target, content, writer);
                break;
            case IDeclarationExpressionOperation declaration:
                Assign(declaration.Expression, content, writer);
                break;
            case ITupleOperation tuple:
                Deconstruct(tuple, content, writer);
                break;
            case IArrayElementReferenceOperation element:
                AssignElement(element.ArrayReference, element.Indices, content, writer);
                break;
            case IImplicitIndexerReferenceOperation indexer:
                AssignElement(indexer.Instance, [indexer.Argument], content, writer);
                break;
            case IPropertyReferenceOperation { Instance: { } collection, Arguments.Length: > 0 } indexer:
                AssignElement(collection, [.. indexer.Arguments.Select(argument => argument.Value)], content, writer);
                break;
            case IFieldReferenceOperation or IPropertyReferenceOperation:
                AssignMember((IMemberReferenceOperation)target, content, writer);
                break;
            case not IDiscardOperation:
                interpreter.Objects.Expose(interpreter.Evaluate(target), writer);
                interpreter.Objects.Expose(content.Value, writer);
                break;
        }
    }

    private Value NewValue(IAssignmentOperation assignment)
    {
        switch (assignment)
        {
            case ICompoundAssignmentOperation compound:
                return interpreter.Operators.Apply(
                    compound,
                    compound.OperatorKind,
                    compound.OperatorMethod,
                    compound.Target,
                    compound.Value
                );
            case ICoalesceAssignmentOperation:
                var present = interpreter.Evaluate(assignment.Target);
                if (present is Constant { Content: null })
                {
                    return interpreter.Evaluate(assignment.Value);
                }

                return interpreter.Branches.EachOf(
                    assignment,
                    [() => present, () => interpreter.Evaluate(assignment.Value)]
                );
            default:
                return interpreter.Evaluate(assignment.Value);
        }
    }

    private void AssignVariable(IOperation target, Traced content, IOperation writer)
    {
        var variable = target.Referenced()!;
        if (SlotOf(target) is { } slot)
        {
            interpreter.Variables.Write(slot, content, writer);
        }
        else if (variable is ILocalSymbol)
        {
            interpreter.Variables.Declare(variable, content);
        }
        else
        {
            interpreter.Members.Write(interpreter.Scope.Self, variable, content, writer);
        }
    }

    private void Deconstruct(ITupleOperation tuple, Traced content, IOperation writer)
    {
        for (int index = 0; index < tuple.Elements.Length; index++)
        {
            var element = tuple.Elements[index];
            var part = Alternatives.Map(content.Value, value => PartOf(value, index, tuple.Elements.Length, element));
            Assign(element, content with { Value = part }, writer);
        }
    }

    private Value PartOf(Value whole, int index, int count, IOperation target)
    {
        if (whole is Composite { Added: null } composite && composite.Parts.Count == count)
        {
            return composite.Parts[index].Value;
        }

        return interpreter.Unknown(
            target.Type,
            Unknown.From(Reason.NotFollowed(target, "is taken from a value whose parts are not traced"), whole)
        );
    }

    private void AssignElement(
        IOperation collection,
        IReadOnlyList<IOperation> indices,
        Traced content,
        IOperation writer
    )
    {
        var list = interpreter.Evaluate(collection);
        List<Value> positions = [.. indices.Select(interpreter.Evaluate)];
        bool isByPosition =
            indices is [var index] && CollectionKinds.IsList(collection.Type) && index is not IRangeOperation;
        interpreter.Lists.SetElement(list, isByPosition ? positions[0] : null, content, writer);
    }

    private void AssignMember(IMemberReferenceOperation target, Traced content, IOperation writer)
    {
        var owner = target.Instance is null ? null : interpreter.Trace(target.Instance);
        if (owner?.Value is Composite)
        {
            // A tuple is a value, so it is its variable that changes.
            var changed = Unknown.From(
                Reason.NotFollowed(writer, "changes a part of a value, which is not traced"),
                owner.Value,
                content.Value
            );
            Assign(target.Instance!, Traced.Plain(changed), writer);
            return;
        }

        bool isHolder = interpreter.Project.Declared.Sets.HolderFor(target.Member) is not null;
        if (
            !isHolder
            && target.Member is IPropertySymbol { SetMethod: { } setter }
            && interpreter.Project.Bodies.Of(setter) is not null
        )
        {
            var value = new Operand(writer, content, setter.Parameters[0]);
            interpreter.Calls.Invoke(
                new Call(writer, setter, owner is null ? [value] : [new Operand(target.Instance!, owner), value])
            );
            return;
        }

        interpreter.Members.Write(owner?.Value, target.Member.Canonical(), content, writer);
    }
}
