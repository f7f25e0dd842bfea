namespace Leakage.Analyzers.Tracing;

/// <summary>An execution of this project, with the ways in which the code reaches it.</summary>
/// <param name="Model">What is judged.</param>
/// <param name="Paths">None for one that only an attribute states.</param>
internal sealed record LocalExecution(ExecutionModel Model, IReadOnlyList<Context> Paths)
{
    /// <summary>Whether an attribute gave its name. Such names are taken first.</summary>
    public bool IsStated { get; init; }
}

/// <summary>A call that reveals just what a ledger admitted. Who is in it is decided when the program runs.</summary>
internal sealed record AdmittedSum(string Name, int Site, Revealed Reveals);
