using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;
using Leakage.Engine.Sums;

namespace Leakage.Engine.Designs;

/// <summary>
/// People who each add Gain * (a draw from Law) * their column to the outputs. A discrete law's gain is an integer.
/// <c>BudgetBits</c> is the loss that matters to the caller, or NaN; it only steers where work is spent.
/// </summary>
internal readonly record struct Group(Law Law, double Gain, long Size, int Column, double BudgetBits)
{
    /// <summary>For integers the normal model only guides the work, so a vote that is almost certain may count as less so.</summary>
    public double Variance => Gain * Gain * (Law.IsDiscrete ? Math.Max(Law.Variance, 1e-12) : Law.Variance);

    public Term AsTerm(long count, double weight = 1) => new(Law, count, Gain * weight);
}

/// <summary>Executions as rows and groups of people as columns. <c>Unit</c> is what a discrete gain of 1 is worth in an output.</summary>
internal sealed class Design(int rows, Direction[] columns, Group[] groups, double unit)
{
    private ILookup<int, int>? byColumn;
    private double? entries;

    public int Rows => rows;

    public Direction[] Columns => columns;

    public Group[] Groups => groups;

    public double Unit => unit;

    /// <summary>Of a connected design, whose inputs are all of one kind.</summary>
    public bool IsDiscrete => groups[0].Law.IsDiscrete;

    public bool IsNormal => Array.TrueForAll(groups, group => group.Law is NormalLaw);

    /// <summary>Whether doubles hold every discrete weight exactly.</summary>
    public bool HasExactWeights =>
        Array.TrueForAll(groups, group =>
            Array.TrueForAll(columns[group.Column].Values, value => Elementary.IsExactInteger(value * group.Gain))
        );

    /// <summary>The work of one pass over all weights.</summary>
    public double Entries => entries ??= columns.Sum(column => (double)column.Rows.Length) + groups.Length;

    /// <summary>The groups that share each column.</summary>
    public ILookup<int, int> ByColumn =>
        byColumn ??= Enumerable.Range(0, groups.Length).ToLookup(index => groups[index].Column);

    public Direction ColumnOf(int group) => columns[groups[group].Column];

    public Design Resized(Func<int, long> size) =>
        new(rows, columns, [.. groups.Select((group, index) => group with { Size = size(index) })], unit);

    /// <summary>Everybody in <paramref name="members"/> but the targets, each group with the weight that its column is given.</summary>
    public IEnumerable<Term> Spectators(
        IEnumerable<int> members,
        int target,
        long targets,
        Func<int, double> weightOfColumn
    ) =>
        members.Select(index =>
            groups[index]
                .AsTerm(groups[index].Size - (index == target ? targets : 0), weightOfColumn(groups[index].Column))
        );

    /// <summary>Everybody but the targets, each group with the weight that its column is given.</summary>
    public IEnumerable<Term> Spectators(int target, long targets, Func<int, double> weightOfColumn) =>
        Spectators(Enumerable.Range(0, groups.Length), target, targets, weightOfColumn);
}
