using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>
/// Runs one body, and the code that it calls, on values that describe people instead of holding them. This class picks
/// the method for each kind of operation; its parts do the work. What it does not know becomes an <see cref="Unknown"/>.
/// </summary>
internal sealed class Interpreter
{
    private int steps;

    public Interpreter(TracedProject project, Start start)
    {
        Project = project;
        Start = start;
        Flow = new Flow(Memory);
        Frame = new Frame(start.Body.Owner, caller: null, Flow.Open(start.Body.Root.Syntax));
        Variables = new Variables(this);
        Statements = new Statements(this);
        Branches = new Branches(this);
        Loops = new Loops(this);
        Assignments = new Assignments(this);
        Members = new Members(this);
        Operators = new Operators(this);
        Objects = new Objects(this);
        Calls = new Calls(this);
        Delegates = new Delegates(this);
        Collections = new Collections(this);
        Lists = new Lists(this);
        HiddenAliases = new HiddenAliases(this);
        Fills = new Fills(this);
    }

    public TracedProject Project { get; }

    public Start Start { get; }

    public Memory Memory { get; } = new();

    public Dependencies Dependencies { get; } = new();

    public Flow Flow { get; }

    public Frame Frame { get; set; }

    public Scope Scope { get; set; } = new(parent: null, self: null);

    public Repetition? Repetition { get; set; }

    /// <summary>Set while the body that the tracing began with is that of a marked method.</summary>
    public Protocol? Protocol { get; set; }

    public Variables Variables { get; }

    public Statements Statements { get; }

    public Branches Branches { get; }

    public Loops Loops { get; }

    public Assignments Assignments { get; }

    public Members Members { get; }

    public Operators Operators { get; }

    public Objects Objects { get; }

    public Calls Calls { get; }

    public Delegates Delegates { get; }

    public Collections Collections { get; }

    public Lists Lists { get; }

    public HiddenAliases HiddenAliases { get; }

    public Fills Fills { get; }

    /// <summary>From half the limit on no more calls are followed, so that the body itself can still be finished.</summary>
    public bool CanFollowCalls => steps < Limits.StepsPerMethod / 2 && Frame.Depth < Limits.CallDepth;

    public int Steps => steps;

    public Context Context => new(Start, Frame, Repetition, IsConditional: Flow.GuardCount > 0);

    public void Observe(Observation observation)
    {
        if (Flow.IsReachable)
        {
            Project.Observations.Add(observation);
        }
    }

    /// <exception cref="RefusalException">The body takes too many steps.</exception>
    public Value Evaluate(IOperation operation)
    {
        Project.Cancellation.ThrowIfCancellationRequested();
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (++steps > Limits.StepsPerMethod)
        {
            throw Limits.Exceeded("Tracing this method takes too many steps", Limits.StepsPerMethod);
        }

        var frame = Frame;
        if (frame.Nesting >= Limits.ExpressionDepth)
        {
            const string TooDeep = "This expression is nested too deeply, or chains too many operators";
            return Abandon(operation, Reason.OverLimit(operation, TooDeep, Limits.ExpressionDepth));
        }

        int mark = Dependencies.Mark;
        frame.Nesting++;
        var value = Dispatch(operation);
        frame.Nesting--;
        return Ledgers.IsAdmitted(operation.Type) ? Ledgers.Vouch(this, operation, value, mark) : value;
    }

    /// <summary>Evaluates an operation apart: what it depends on stays with its value.</summary>
    public Traced Trace(IOperation operation) => Dependencies.Capture(() => Evaluate(operation));

    /// <summary>Runs something as code that may run any number of times.</summary>
    public T Repeatedly<T>(string description, Func<T> run)
    {
        var outer = Repetition;
        Repetition = new Repetition(description, outer);
        var result = run();
        Repetition = outer;
        return result;
    }

    /// <summary>A value of this type that is not known. A collection is a new undeclared population.</summary>
    public Value Unknown(ITypeSymbol? type, Unknown unknown) =>
        type.CanHoldPeople() ? Lists.Create(Collections.Undeclared(unknown)) with { MayBeAnother = true } : unknown;

    /// <summary>An operation that is not known is still looked into, since it may hold a sum or a change.</summary>
    public Value VisitUnknown(IOperation operation)
    {
        List<Value> parts = [.. operation.ChildOperations.Select(Evaluate)];
        string text =
            operation is IInvalidOperation ? "does not compile" : "is not a kind of expression that is traced";
        var reason = Reason.NotFollowed(operation, text);
        Delegates.EscapeAll(parts, operation);
        if (
            operation
            is IDynamicInvocationOperation
                or IDynamicMemberReferenceOperation
                or IDynamicIndexerAccessOperation
        )
        {
            parts.ForEach(part => Objects.Expose(part, operation));
        }

        return Unknown(operation.Type, Tracing.Unknown.From(reason, parts));
    }

    private Unknown Abandon(IOperation operation, Reason reason)
    {
        Variables.ForgetWrittenIn(operation, reason);
        Project.TraceSeparately(operation.DescendantsAndSelf().SelectMany(Project.Relevant.BodiesCalledBy));
        return new Unknown(reason, []);
    }

    private Value Dispatch(IOperation operation)
    {
        if (operation.ConstantValue is { HasValue: true, Value: var content })
        {
            return Constant.Of(content, operation.Type);
        }

        if (VisitReference(operation) is { } referenced)
        {
            return Objects.CopyIfStruct(operation, referenced);
        }

        return VisitExpression(operation) ?? VisitStatement(operation) ?? VisitUnknown(operation);
    }

    private Value? VisitReference(IOperation operation) =>
        operation switch
        {
            ILocalReferenceOperation or IParameterReferenceOperation => Variables.VisitReference(operation),
            IInstanceReferenceOperation self => Objects.VisitInstanceReference(self),
            IConditionalAccessInstanceOperation => Branches.AccessedValue,
            IFieldReferenceOperation field => Members.VisitReference(field),
            IPropertyReferenceOperation { Arguments.Length: 0 } property => Members.VisitReference(property),
            IPropertyReferenceOperation indexer => Members.VisitIndexer(indexer),
            IArrayElementReferenceOperation { Indices: [var index] } element => Collections.VisitElement(
                element,
                element.ArrayReference,
                index
            ),
            IImplicitIndexerReferenceOperation indexer when indexer.IndexerSymbol.IsFramework() =>
                Collections.VisitElement(indexer, indexer.Instance, indexer.Argument),
            IMethodReferenceOperation method => Delegates.VisitMethodGroup(method),
            IAnonymousFunctionOperation lambda => Delegates.VisitLambda(lambda),
            IDelegateCreationOperation creation => Evaluate(creation.Target),
            ITranslatedQueryOperation query => Evaluate(query.Operation),
            IAwaitOperation awaited => Evaluate(awaited.Operation),
            IDefaultValueOperation => Objects.DefaultOf(operation.Type, operation),
            _ => null,
        };

    private Value? VisitExpression(IOperation operation) =>
        operation switch
        {
            IInvocationOperation call => Calls.VisitInvocation(call),
            IConversionOperation conversion => Operators.VisitConversion(conversion),
            IBinaryOperation binary => Operators.VisitBinary(binary),
            IUnaryOperation unary => Operators.VisitUnary(unary),
            ITupleBinaryOperation tuples => Operators.VisitTupleComparison(tuples),
            IInterpolatedStringOperation text => Operators.VisitInterpolation(text),
            IIsPatternOperation test => new Patterns(this).Match(Evaluate(test.Value), test.Pattern),
            IConditionalOperation conditional => Branches.VisitConditional(conditional),
            ISwitchExpressionOperation choice => Branches.VisitSwitchExpression(choice),
            ICoalesceOperation coalesce => Branches.VisitCoalesce(coalesce),
            IConditionalAccessOperation access => Branches.VisitConditionalAccess(access),
            IAssignmentOperation assignment => Assignments.VisitAssignment(assignment),
            IIncrementOrDecrementOperation step => Assignments.VisitStep(step),
            IObjectCreationOperation creation => Objects.VisitCreation(creation),
            IWithOperation copy => Objects.VisitWith(copy),
            ITupleOperation tuple => Objects.VisitTuple(tuple),
            IAnonymousObjectCreationOperation anonymous => Objects.VisitAnonymous(anonymous),
            IArrayCreationOperation array => Collections.VisitArrayCreation(array),
            IArrayInitializerOperation array => Collections.VisitLiteral(array, array.ElementValues),
            IRangeOperation range => Collections.VisitRange(range),
            _ when operation.IsCollectionExpression() => Collections.VisitLiteral(
                operation,
                [.. operation.ChildOperations]
            ),
            _ => null,
        };

    private Value? VisitStatement(IOperation operation)
    {
        switch (operation)
        {
            case IBlockOperation block:
                Statements.VisitBlock(block);
                break;
            case IExpressionStatementOperation statement:
                Trace(statement.Operation);
                break;
            case IVariableDeclaratorOperation declarator:
                Variables.VisitDeclarator(declarator);
                break;
            case IReturnOperation exit:
                Statements.VisitReturn(exit);
                break;
            case IBranchOperation jump:
                Statements.VisitJump(jump);
                break;
            case ILabeledOperation labelled:
                Statements.VisitLabel(labelled);
                break;
            case IThrowOperation thrown:
                Statements.VisitThrow(thrown);
                break;
            case ITryOperation attempt:
                Statements.VisitTry(attempt);
                break;
            case IUsingOperation scoped:
                new Disposals(this).VisitUsing(scoped);
                break;
            case ISwitchOperation choice:
                Branches.VisitSwitch(choice);
                break;
            case ILoopOperation loop:
                Loops.VisitLoop(loop);
                break;
            case ILocalFunctionOperation:
                // The block around it has declared it.
                break;
            default:
                return null;
        }

        return Constant.Null;
    }
}
