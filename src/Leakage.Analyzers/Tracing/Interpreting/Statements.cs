using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Blocks, jumps and exceptions.</summary>
internal sealed class Statements(Interpreter interpreter)
{
    private Flow Flow => interpreter.Flow;

    public void VisitBlock(IBlockOperation block) => VisitAll(block.Operations);

    public void VisitAll(IReadOnlyList<IOperation> statements)
    {
        foreach (var function in statements.OfType<ILocalFunctionOperation>())
        {
            interpreter.Delegates.DeclareLocalFunction(function);
        }

        var repetition = interpreter.Repetition;
        foreach (var statement in statements)
        {
            if (Flow.IsReachable || statement is ILabeledOperation)
            {
                interpreter.Trace(statement);
            }
            else if (statement is not ILocalFunctionOperation)
            {
                interpreter.Project.MarkDead(statement);
            }
        }

        interpreter.Repetition = repetition;
        foreach (var declaration in statements.OfType<IUsingDeclarationOperation>())
        {
            new Disposals(interpreter).DisposeDeclared(declaration);
        }
    }

    public void VisitReturn(IReturnOperation exit)
    {
        var result = exit.ReturnedValue is null ? null : interpreter.Trace(exit.ReturnedValue);
        var frame = interpreter.Frame;
        if (exit.Kind == OperationKind.YieldReturn && frame.Yielded is { } yielded)
        {
            interpreter.Lists.Add(yielded, result!, exit, exit);
            return;
        }

        if (result is not null)
        {
            interpreter.Fills.Return(frame.Owner, exit.ReturnedValue!, result);
        }

        Flow.JumpTo(frame.Exit, result);
    }

    public void VisitJump(IBranchOperation jump)
    {
        if (
            jump.BranchKind != BranchKind.GoTo
            && interpreter.Frame.JumpTargets.TryGetValue(jump.Target, out var target)
        )
        {
            Flow.JumpTo(target);
        }
    }

    /// <summary>A goto is not followed. Its label can be reached from anywhere in the method, any number of times.</summary>
    public void VisitLabel(ILabeledOperation labelled)
    {
        Flow.IsReachable = true;
        interpreter.Repetition = new Repetition(Repetition.Loop, interpreter.Repetition);
        interpreter.Variables.ForgetWrittenIn(
            labelled.Ancestors().Last(),
            Reason.NotFollowed(labelled, "is reached by a goto, which is not traced")
        );
        if (labelled.Operation is { } statement)
        {
            interpreter.Evaluate(statement);
        }
    }

    public void VisitThrow(IThrowOperation thrown)
    {
        if (thrown.Exception is { } exception)
        {
            interpreter.Trace(exception);
        }

        Flow.IsReachable = false;
    }

    public void VisitTry(ITryOperation attempt)
    {
        var junction = Flow.Open(attempt.Syntax);
        var mayFail = new Unknown(new Reason(attempt.Syntax, "may stop half way", Cure.Ledger), []);
        if (attempt.Catches.Any(CanGoOn))
        {
            Flow.Assume(mayFail);
        }

        var changes = interpreter.Memory.WritesOf(() => interpreter.Evaluate(attempt.Body));
        var changesOfHandlers = interpreter.Memory.WritesOf(() =>
        {
            foreach (var clause in attempt.Catches)
            {
                Flow.JumpTo(junction);
                Flow.Restart(junction);
                Flow.Assume(mayFail);
                VisitCatch(clause, changes, mayFail.Reason);
            }
        });

        Flow.Close(junction);
        if (attempt.Finally is not { } cleanUp)
        {
            return;
        }

        Value CleanUp() => VisitFinally(cleanUp, [.. changes, .. changesOfHandlers], mayFail.Reason);
        if (junction.IsBypassed)
        {
            // The paths that jumped out have arrived already, without what the block changes.
            interpreter.Variables.WithUncertainEffects(cleanUp, CleanUp);
        }
        else
        {
            CleanUp();
        }
    }

    private static bool CanGoOn(ICatchClauseOperation clause) =>
        clause.Handler.Operations.LastOrDefault() is not IThrowOperation;

    private void VisitCatch(ICatchClauseOperation clause, List<SlotContent> attempted, Reason reason)
    {
        Forget(attempted, reason);
        foreach (var local in clause.Locals)
        {
            interpreter.Variables.Declare(local, Traced.Plain(new Unknown(reason, [])));
        }

        if (clause.Filter is { } filter)
        {
            interpreter.Trace(filter);
        }

        interpreter.Evaluate(clause.Handler);
    }

    /// <summary>It runs once for the paths that fail or jump out half way, and once for the path that goes on.</summary>
    private Value VisitFinally(IBlockOperation cleanUp, List<SlotContent> attempted, Reason reason)
    {
        var junction = Flow.Open(cleanUp.Syntax);
        Flow.JumpTo(junction);
        Flow.Restart(junction);
        Forget(attempted, reason);
        interpreter.Evaluate(cleanUp);
        Flow.IsReachable = false;
        Flow.Close(junction);
        return Flow.IsReachable ? interpreter.Evaluate(cleanUp) : Constant.Null;
    }

    /// <summary>The attempt may have made any number of its changes.</summary>
    private void Forget(List<SlotContent> attempted, Reason reason)
    {
        foreach (var (slot, content) in attempted)
        {
            if (slot.Content is { } before && content is not null)
            {
                interpreter.Memory.Write(slot, Traced.Plain(Unknown.From(reason, before.Value, content.Value)));
            }
        }
    }
}
