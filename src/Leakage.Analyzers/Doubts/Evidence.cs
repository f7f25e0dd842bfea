using Leakage.Analyzers.Declarations;
using Leakage.Analyzers.Tracing;

namespace Leakage.Analyzers.Doubts;

/// <summary>What the checks look at, and how they report.</summary>
internal sealed class Evidence
{
    public const string LedgerCure = UntracedMessages.LedgerCure;

    private readonly HashSet<string> summedSets;
    private readonly bool isTestProject;

    /// <param name="project">What the interpreter observed.</param>
    /// <param name="traced">The executions that came of it.</param>
    /// <param name="isTestProject">Tests fill sets again and again, so they get no LEAK009.</param>
    public Evidence(TracedProject project, TracedExecutions traced, bool isTestProject)
    {
        Project = project;
        Traced = traced;
        this.isTestProject = isTestProject;
        var judged = traced
            .Executions.Where(execution => !execution.Model.IsAdmitted)
            .SelectMany(execution => execution.Model.Slices);
        summedSets = [.. judged.Select(slice => slice.Set)];
        Fills =
        [
            .. project
                .Observations.OfType<Fill>()
                .Where(fill =>
                    fill.Context.Start.Kind != StartKind.PublicMethod
                    && SetsOf(fill.Holder).All(set => set.Refusal is not { Rule: null })
                ),
        ];
    }

    public TracedProject Project { get; }

    public TracedExecutions Traced { get; }

    public ProjectDeclarations Declared => Project.Declared;

    /// <summary>Those that this project's own code makes.</summary>
    public List<Fill> Fills { get; }

    public IReadOnlyList<DeclaredSet> SetsOf(ISymbol holder) => Declared.Sets.HeldBy(holder) ?? [];

    public string NamesOf(ISymbol holder) => Words.Names(SetsOf(holder).Select(set => set.Name));

    /// <summary>Whether some verdict rests on a holder's declaration: here, in a library, or in a project to come.</summary>
    public bool IsReliedOn(ISymbol holder) => SetsOf(holder).Any(IsReliedOn);

    public bool IsReliedOn(DeclaredSet set) =>
        summedSets.Contains(set.Id)
        || set.Sites.All(site => site == Finding.NoSite)
        || (
            set.IsCounted
            && set.IsVisibleOutside
            && Declared.Index.Compilation.IsLibrary()
            && Traced.Admitted.Count == 0
        );

    /// <summary>LEAK009.</summary>
    public void Doubt(SyntaxNode place, string message) => Doubt(Declared.Sites.Of(place), message);

    public void Doubt(int site, string message)
    {
        if (!isTestProject)
        {
            Declared.Sites.Report(new Finding(RuleIds.InDoubt, site, message));
        }
    }

    /// <summary>LEAK006: the code shows that a declaration does not hold.</summary>
    public void Contradiction(SyntaxNode place, string message) =>
        Declared.Sites.Report(new Finding(RuleIds.NotAnalysed, Declared.Sites.Of(place), message));

    public void Contradiction(Fill fill, string problem) =>
        Contradiction(
            fill.Operation.Syntax,
            $"'{Project.Quote(fill.Operation)}' goes into '{fill.Holder.Name}', which declares the set {NamesOf(fill.Holder)}, but {problem}, so a loss could be missed. "
                + "Declare the people once, under one name, and choose among them in the sum's own argument."
        );
}
