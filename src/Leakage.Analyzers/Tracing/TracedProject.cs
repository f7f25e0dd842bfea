using Leakage.Analyzers.Declarations;

namespace Leakage.Analyzers.Tracing;

/// <summary>What all runs of the interpreter over one compilation share, and all that they observed.</summary>
internal sealed class TracedProject
{
    private readonly Dictionary<DeclaredSet, Population> populations = [];
    private readonly Dictionary<Sequence, PeopleRun> joinedRuns = [];
    private readonly Dictionary<(MemberOf Method, EquatableArray<Value> Arguments), Population> sources = [];
    private readonly Dictionary<ISymbol, Unknown> selves = new(Symbols.Comparer);
    private readonly HashSet<Body> visitedBodies = [];
    private readonly HashSet<IOperation> visitedCalls = [];
    private readonly HashSet<IOperation> deadCode = [];
    private readonly HashSet<ISymbol> watched = new(Symbols.Comparer);

    public TracedProject(ProjectDeclarations declared)
    {
        Declared = declared;
        Bodies = new Bodies(declared.Index, declared.Cancellation);
        Relevant = new RelevantCode(declared, Bodies);
        Dispatch = new Dispatch(declared.Index, Bodies, declared.Cancellation);
    }

    public ProjectDeclarations Declared { get; }

    public CancellationToken Cancellation => Declared.Cancellation;

    public Bodies Bodies { get; }

    public RelevantCode Relevant { get; }

    public Dispatch Dispatch { get; }

    public List<Observation> Observations { get; } = [];

    /// <summary>What members hold before any traced code runs. It is the same in every method.</summary>
    public Dictionary<MemberOf, Value> FirstValues { get; } = [];

    /// <summary>Bodies that a call could not be followed into.</summary>
    public Queue<Body> Unfollowed { get; } = new();

    /// <summary>Members that declare nothing, but whose changes have turned out to matter.</summary>
    public Queue<ISymbol> NewlyWatched { get; } = new();

    public string Quote(IOperation operation) => Quotation.Of(operation.Syntax, Declared.Files);

    public bool IsOwn(ISymbol symbol) =>
        Symbols.Comparer.Equals(symbol.ContainingAssembly, Declared.Index.Compilation.Assembly);

    /// <summary>Whether calling it can run code of this project.</summary>
    public bool HasCode(IMethodSymbol? method) =>
        method is not null
        && IsOwn(method)
        && Dispatch.Overrides(method).Prepend(method).Any(candidate => Bodies.Of(candidate) is not null);

    public Population PopulationOf(DeclaredSet set) =>
        populations.GetOrAdd(set, () => new Population(set, [.. Declared.Sets.RowInputs(set)]));

    /// <summary>The <c>this</c> of a method that the tracing begins with.</summary>
    public Unknown SelfOf(INamedTypeSymbol type, IOperation code) =>
        selves.GetOrAdd(type.OriginalDefinition, () => new Unknown(Reason.RunTime(code), []));

    /// <summary>Calls of one method on one object, with the same constants, may give the same people.</summary>
    public Population SourceBehind(Call call, Reason reason)
    {
        var method = new MemberOf(call.Receiver?.Value as Unknown, call.Method);
        return sources.GetOrAdd(
            (method, [.. call.Arguments.Select(argument => argument.Value).Where(value => value is Constant)]),
            () => new Population(reason, [])
        );
    }

    /// <summary>Undeclared parts as one collection with positions of its own, which is the same for the same parts.</summary>
    public PeopleRun AsOneRun(Sequence parts) =>
        joinedRuns.GetOrAdd(parts, () => PeopleRun.Of(new Population(parts.Runs.First().Obstacle!, Origins.Of(parts))));

    public void MarkVisited(Body? body)
    {
        if (body is not null)
        {
            visitedBodies.Add(body);
        }
    }

    public void MarkVisited(IOperation markedCall) => visitedCalls.Add(markedCall);

    public bool WasVisited(Body body) => visitedBodies.Contains(body);

    /// <summary>Notes code that the interpreter may leave out because it knows that it does not run.</summary>
    public void MarkDead(IOperation? code)
    {
        if (code is not null)
        {
            deadCode.Add(code);
        }
    }

    public bool WasMissed(IOperation markedCall) =>
        !visitedCalls.Contains(markedCall) && !markedCall.Ancestors().Prepend(markedCall).Any(deadCode.Contains);

    public void TraceSeparately(IEnumerable<Body> bodies)
    {
        foreach (var body in bodies)
        {
            Unfollowed.Enqueue(body);
        }
    }

    public void Watch(ISymbol member)
    {
        if (IsOwn(member) && watched.Add(member))
        {
            NewlyWatched.Enqueue(member);
        }
    }
}
