using Leakage.Analyzers.Declarations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Chooses the bodies that the interpreter begins with, so that every relevant one is run in each way that it can be.</summary>
internal sealed class ProjectTracer
{
    private readonly TracedProject project;
    private readonly HashSet<Body> begunWith = [];

    private ProjectTracer(ProjectDeclarations declared) => project = new TracedProject(declared);

    public static TracedProject Trace(ProjectDeclarations declared)
    {
        var tracer = new ProjectTracer(declared);
        tracer.TraceAll();
        return tracer.project;
    }

    private void TraceAll()
    {
        var bodies = project.Relevant.All;
        foreach (
            var body in bodies.Where(body =>
                !project.Relevant.IsCalled(body) || EntryPoints.IsHandler(body.Owner) || IsNeverFollowed(body)
            )
        )
        {
            BeginWith(body);
        }

        // What is left is called only in a circle, or from code that does not run. Callers come last in the list.
        foreach (var body in bodies.Reverse().Where(body => !project.WasVisited(body)))
        {
            BeginWith(body);
        }

        TraceWhatTurnedUp();
        if (project.Declared.Index.Compilation.IsLibrary())
        {
            foreach (
                var body in bodies.Where(body =>
                    !begunWith.Contains(body) && body.Owner is IMethodSymbol && body.Owner.IsVisibleOutside()
                )
            )
            {
                Run(new Start(body, StartKind.PublicMethod));
            }
        }

        TraceWhatTurnedUp();
    }

    /// <summary>A call of a marked method, or a read of a holder, stands for what is declared.</summary>
    private bool IsNeverFollowed(Body body) =>
        MarkOf(body) is not null
        || project.Declared.Sets.HolderFor(body.Member) is not null && body.Owner is IMethodSymbol;

    private Mark? MarkOf(Body body) =>
        body.Owner is IMethodSymbol method ? project.Declared.Methods.OfBody(method) : null;

    private void TraceWhatTurnedUp()
    {
        while (project.Unfollowed.Count + project.NewlyWatched.Count > 0)
        {
            if (project.Unfollowed.Count > 0)
            {
                BeginWith(project.Unfollowed.Dequeue());
                continue;
            }

            var member = project.NewlyWatched.Dequeue();
            var mentioning = project
                .Bodies.Naming([member.Name])
                .Where(body =>
                    body.Operations.Exists(operation => Symbols.Comparer.Equals(operation.Referenced(), member))
                );
            foreach (var body in mentioning.Where(body => !project.Relevant.Contains(body)).ToList())
            {
                BeginWith(body);
            }
        }
    }

    private void BeginWith(Body body)
    {
        if (begunWith.Add(body))
        {
            Run(new Start(body, EntryPoints.IsHandler(body.Owner) ? StartKind.Handler : StartKind.Uncalled));
        }
    }

    private void Run(Start start)
    {
        project.MarkVisited(start.Body);
        var interpreter = new Interpreter(project, start);
        try
        {
            new FirstRun(interpreter).Run(MarkOf(start.Body));
        }
        catch (RefusalException refusal)
        {
            GiveUp(interpreter, refusal);
        }
        catch (InsufficientExecutionStackException)
        {
            GiveUp(
                interpreter,
                Limits.Exceeded("This code is nested too deeply for the compiler's stack", Limits.ExpressionDepth)
            );
        }
    }

    /// <summary>What the unfinished bodies call is traced on its own, and their own sums are reported.</summary>
    private void GiveUp(Interpreter interpreter, RefusalException refusal)
    {
        var unfinished = interpreter
            .Frame.Stack.Select(frame => frame.Owner)
            .OfType<IMethodSymbol>()
            .Select(project.Bodies.Of)
            .OfType<Body>();
        foreach (var body in unfinished.Append(interpreter.Start.Body).Distinct())
        {
            project.TraceSeparately(body.Operations.SelectMany(project.Relevant.BodiesCalledBy));
            foreach (var call in body.Operations.Where(operation => project.Relevant.MarkOf(operation) is not null))
            {
                project.MarkVisited(call);
                project.Observations.Add(new Problem(call, interpreter.Context, Reason.Refused(call, refusal)));
            }
        }
    }
}
