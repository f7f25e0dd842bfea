using Leakage.Analyzers.Declarations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Sorts the calls of marked methods into executions, sums that a ledger admitted, and sums that are not analysed.</summary>
internal sealed class TracedExecutions
{
    private readonly TracedProject project;
    private readonly ExecutionBuilder builder;
    private readonly UntracedMessages untraced;
    private readonly List<LocalExecution> executions = [];
    private readonly List<AdmittedSum> admitted = [];
    private readonly List<SumObservation> declaredSums = [];
    private readonly HashSet<ISymbol> openMethods = new(Symbols.Comparer);

    /// <param name="project">What the interpreter observed.</param>
    /// <param name="stated">The executions that attributes state.</param>
    public TracedExecutions(TracedProject project, List<ExecutionModel> stated)
    {
        this.project = project;
        builder = new ExecutionBuilder(Declared);
        untraced = new UntracedMessages(Declared);

        var sums = project
            .Observations.OfType<SumObservation>()
            .Where(sum => !IsPartOfProtocol(sum))
            .Select(new ValueFunctions(Declared, builder).Resolve)
            .ToList();
        var ownerBySite = Declared
            .Annotations.Local.FirstOfEach(annotation => annotation.Site)
            .ToDictionary(annotation => annotation.Site, annotation => annotation.Owner);
        var statedByOwner = stated.ToLookup(execution => ownerBySite[execution.Site], Symbols.Comparer);
        var byStatement = sums.ToLookup(
            sum => IsAdmitted(sum) || StatesNothing(StatementOf(sum), statedByOwner) ? null : StatementOf(sum),
            Symbols.Comparer
        );
        AddStated(statedByOwner, byStatement);
        var inSourceOrder = byStatement[null]
            .GroupBy(sum => sum.Operation)
            .OrderBy(call => call.Key.Syntax.SyntaxTree.FilePath, StringComparer.Ordinal)
            .ThenBy(call => call.Key.Syntax.SpanStart);
        foreach (var ofOneCall in inSourceOrder)
        {
            AddTraced([.. ofOneCall]);
        }

        foreach (var problem in project.Observations.OfType<Problem>())
        {
            untraced.Report(problem.Operation, problem.Reason);
        }

        new UnseenCalls(project).Report();
    }

    public IReadOnlyList<LocalExecution> Executions => executions;

    public IReadOnlyList<AdmittedSum> Admitted => admitted;

    /// <summary>The calls that no ledger admitted.</summary>
    public IReadOnlyList<SumObservation> DeclaredSums => declaredSums;

    /// <summary>Public methods whose arguments decide who is in a sum.</summary>
    public IReadOnlyCollection<ISymbol> OpenMethods => openMethods;

    private ProjectDeclarations Declared => project.Declared;

    /// <summary>All that one ledger call admitted, each value once and with one weight.</summary>
    public static bool IsAdmitted(SumObservation sum) =>
        sum
            is {
                Obstacle: null,
                People: [
                    { Source.IsAdmitted: true, IsAllOfSource: true, Element: Secret { Property: null, Doubt: null } },
                ]
            }
        && !sum.Dependencies.OfType<Unsettled>().Any();

    /// <summary>A call inside a marked method is its implementation, unless it takes declared people from elsewhere.</summary>
    private bool IsPartOfProtocol(SumObservation sum)
    {
        var marked = sum
            .Scope.Scopes()
            .OfType<IMethodSymbol>()
            .FirstOrDefault(method => Declared.Methods.OfBody(method) is not null);
        if (sum.Protocol is null && marked is null)
        {
            return false;
        }

        var outsiders = Origins.DeclaredIn(new Amount(sum.People)).Except(sum.Protocol?.Inputs ?? []).ToList();
        if (
            outsiders.Count == 0
            || sum.Protocol is null
            || StatedBodies.StatingScope(sum.Scope, Declared.Annotations) is not null
        )
        {
            return true;
        }

        if (marked is not null)
        {
            string message =
                $"Calls inside the marked method '{marked.Name}' are taken to reveal only the sum of its inputs, but this one uses "
                + $"'{sum.People.Select(run => run.Holder?.Name).FirstOrDefault(name => name is not null) ?? outsiders[0].Set!.Name}'. Pass those people in, or move the call out.";
            Declared.Sites.Report(new Finding(RuleIds.NotAnalysed, Declared.Sites.Of(sum.Operation.Syntax), message));
        }

        return marked is not null;
    }

    /// <summary>The parameter or the method whose attributes state this call's execution; null for a call that is traced.</summary>
    private ISymbol? StatementOf(SumObservation sum)
    {
        var ownSet = new[] { sum.Method, sum.Mark.Method }
            .Where(_ => sum.Mark.HasInputsParameter)
            .Select(method => method.Parameters.ElementAtOrDefault(sum.Mark.Inputs)?.Canonical())
            .FirstOrDefault(parameter => parameter is not null && Declared.Sets.HeldBy(parameter) is not null);
        return ownSet ?? StatedBodies.StatingScope(sum.Scope, Declared.Annotations);
    }

    /// <summary>A valid [Execution] whose cells are all left out stands for no call, so the body is traced as if it had none.</summary>
    private bool StatesNothing(ISymbol? statement, ILookup<ISymbol, ExecutionModel> statedByOwner) =>
        statement is IMethodSymbol
        && !statedByOwner.Contains(statement)
        && !Declared.Sites.Findings.Any(finding => finding.IsGap);

    private void AddStated(
        ILookup<ISymbol, ExecutionModel> statedByOwner,
        ILookup<ISymbol?, SumObservation> byStatement
    )
    {
        foreach (var ofOneOwner in statedByOwner)
        {
            List<SumObservation> sums = [.. byStatement[ofOneOwner.Key]];
            if (ofOneOwner.Key is IMethodSymbol)
            {
                executions.AddRange(new StatedBodies(project, builder).Reconcile([.. ofOneOwner], sums));
            }
            else
            {
                var stated = ofOneOwner.Select(execution => TracedOutputs.WithShownDraws(execution, sums));
                executions.AddRange(
                    stated.Select(execution => builder.WithPaths(execution, sums) with { IsStated = true })
                );
            }
        }

        declaredSums.AddRange(byStatement.Where(sums => sums.Key is not null).SelectMany(sums => sums));
    }

    private void AddTraced(List<SumObservation> sums)
    {
        var judged = new List<SumObservation>();
        var admissions = sums.FindAll(IsAdmitted);
        foreach (var sum in sums.Where(sum => !IsAdmitted(sum)))
        {
            if (sum.FirstObstacle is not { } obstacle)
            {
                judged.Add(sum);
                declaredSums.Add(sum);
            }
            else if (sum.Context.Start.Kind == StartKind.PublicMethod)
            {
                openMethods.Add(sum.Context.Start.Body.Member);
            }
            else
            {
                untraced.Report(sum, obstacle);
            }
        }

        executions.AddRange(judged.Count > 0 ? builder.Build(judged) : []);
        if (admissions.Count > 0)
        {
            AddAdmitted(admissions, isOnlyBasis: judged.Count == 0);
        }
    }

    /// <summary>Where the code shows who the ledger is asked about, the build judges them too.</summary>
    private void AddAdmitted(List<SumObservation> sums, bool isOnlyBasis)
    {
        int site = Declared.Sites.Of(sums[0].Operation.Syntax);
        if (sums.Find(sum => sum.Reveals > sum.People[0].Source.Policy.Reveals) is { } uncovered)
        {
            untraced.ReportUncovered(uncovered);
            return;
        }

        List<SumObservation> shown = [.. sums.Select(WithAdmittedPeople).OfType<SumObservation>()];
        var judged = shown.Count > 0 ? builder.Build(shown) : [];

        // A policy is a budget too, so a missing attribute is no gap here.
        executions.AddRange(
            judged
                .Where(HasBudget)
                .Select(execution => execution with { Model = execution.Model with { IsAdmitted = true } })
        );
        if (shown.Count < sums.Count || !judged.TrueForAll(HasBudget) || (judged.Count == 0 && isOnlyBasis))
        {
            admitted.Add(new AdmittedSum(sums[0].Scope?.ReportName() ?? "", site, sums[0].Reveals));
        }

        Declared.Budgets.Governing([.. sums.SelectMany(ExecutionBuilder.FurtherScopes)]);
    }

    private bool HasBudget(LocalExecution execution) =>
        execution.Model.Budgets.Count > 0
        || Declared.Sets.All.Any(set =>
            execution.Model.Slices.Any(slice => slice.Set == set.Id) && Declared.ModelOf(set).Budgets.Count > 0
        );

    private SumObservation? WithAdmittedPeople(SumObservation sum)
    {
        if (sum.People[0].Source.AdmittedPeople is not { HasOnlyRuns: true } people)
        {
            return null;
        }

        var shown = sum with { People = [.. people.Runs.Where(run => !run.IsEmpty)] };
        return
            shown.FirstObstacle is null
            && shown.People.All(run => run.Element is Secret && HasDistribution(run, sum.Scope))
            ? shown
            : null;
    }

    private bool HasDistribution(PeopleRun run, ISymbol? scope)
    {
        try
        {
            builder.SliceOf(run, scope);
            return true;
        }
        catch (RefusalException)
        {
            return false;
        }
    }
}
