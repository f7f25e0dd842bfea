namespace Leakage;

/// <summary>The most that any participant may lose from all executions together.</summary>
/// <remarks>
/// People are held to every budget in a scope around their set's declaration or around an execution that they join.
/// Give <see cref="Bits"/>, <see cref="Percent"/> or both. A loss equal to the budget passes.
/// </remarks>
/// <example><code>[LossBudget(Percent = 5)]</code></example>
[AttributeUsage(Scope.Any, AllowMultiple = true)]
public sealed class LossBudgetAttribute : Attribute
{
    /// <summary>The greatest loss, in bits.</summary>
    public double Bits { get; set; }

    /// <summary>The greatest loss, from 0 to 100 percent of the targets' prior entropy.</summary>
    public double Percent { get; set; }

    /// <summary>How the loss is measured; Shannon entropy by default.</summary>
    public Metric Metric { get; set; }

    /// <summary>How many members of one cohort are attacked together; 1 by default.</summary>
    public int Targets { get; set; } = 1;

    /// <summary>How many other participants, the worst choice of them, side with the attacker; 0 by default.</summary>
    public int Colluders { get; set; }
}
