namespace Leakage.Engine;

/// <summary>A cohort that lists only the executions that it is in, as a roster of a million people needs.</summary>
/// <param name="Input">The distribution of each member's input.</param>
/// <param name="Size">The number of members.</param>
/// <param name="Executions">The executions that the members are in, numbered from 0, in ascending order.</param>
/// <param name="Weights">The weight in each of those executions; none is 0.</param>
/// <param name="BudgetBits">The loss that matters to the caller, or NaN. It only steers where work is spent.</param>
internal readonly record struct SparseCohort(
    Input Input,
    long Size,
    int[] Executions,
    double[] Weights,
    double BudgetBits = double.NaN
);
