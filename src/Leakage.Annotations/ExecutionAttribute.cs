namespace Leakage;

/// <summary>Declares one revealed sum or average over named sets.</summary>
/// <remarks>
/// On a method, local function or lambda the declarations replace tracing for the calls in that body, so give one for
/// each call. On a type or the assembly it records a result that is revealed elsewhere, such as last year's.
/// </remarks>
/// <example><code>[Execution("2025", "stayers", "leavers")]</code></example>
/// <param name="name">What reports, messages and <c>LeakageReport.EnsureParticipants</c> call the execution.</param>
/// <param name="sets">The named sets in the sum. A set listed twice has weight 2.</param>
[AttributeUsage(Scope.Code, AllowMultiple = true)]
public sealed class ExecutionAttribute(string name, params string[] sets) : Attribute
{
    /// <summary>The execution's name.</summary>
    public string Name { get; } = name;

    /// <summary>The named sets in the sum.</summary>
    public IReadOnlyList<string> Sets { get; } = sets;

    /// <summary>The quantity that is summed: a <see cref="PrivateInputAttribute.Name"/>. Needed where there are several.</summary>
    public string? Input { get; set; }

    /// <summary>What is opened; the sum by default. Where the calls in the body open more, they decide.</summary>
    public Reveals Reveals { get; set; }

    /// <summary>Sums only the roster rows that match, such as <c>year = 2025</c>.</summary>
    public string? Where { get; set; }

    /// <summary>Roster columns, such as <c>"rank,sex"</c>: stands for one execution for each cell that is not empty.</summary>
    public string? GroupBy { get; set; }

    /// <summary>Leaves out the cells of fewer people than this. The program must not reveal them.</summary>
    public int MinimumSize { get; set; }

    /// <summary>Leaves out these cells, named as under <c>withhold</c> in report.json. The program must not reveal them.</summary>
    public string[]? Withhold { get; set; }

    /// <summary>The result is out already, as last year's is, so no plan may advise withholding it.</summary>
    public bool Published { get; set; }
}
