using Leakage.Engine.Designs;
using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;
using Leakage.Engine.Sums;

namespace Leakage.Engine.Bounds;

/// <summary>Bounds cheap enough for a million groups, and the order in which to spend more on them.</summary>
internal sealed class Screening(Factorisation factors, int targets, SumSolver solver)
{
    private const int SmallDesign = 64;
    private const int Worst = 8;

    private readonly Design design = factors.Design;
    private readonly Lazy<ShareBound?> shares = new(
        () => ShareBound.For(factors, targets, 0, solver),
        LazyThreadSafetyMode.None
    );
    private readonly Dictionary<(Law, long), double> peerBounds = [];

    public ShareBound? Shares => shares.Value;

    /// <summary>Null for integer inputs.</summary>
    public FlowBound? Flows => design.IsDiscrete ? null : field ??= new FlowBound(factors, solver);

    /// <summary>The groups by falling leverage, and whether each is owed the best figure whatever its budget.</summary>
    public IEnumerable<(int Group, bool IsAmongWorst)> WorstFirst()
    {
        // The index in the key's low bits makes the order the same under every runtime's sort.
        long[] keys = new long[design.Groups.Length];
        for (int group = 0; group < keys.Length; group++)
        {
            double leverage = Math.Max(0, factors.Model.Leverage(group) * Math.Min(targets, design.Groups[group].Size));
            keys[group] = (~BitConverter.DoubleToInt64Bits(leverage) & long.MaxValue & ~0xFFFFFFFL) | (uint)group;
        }

        Array.Sort(keys);
        return keys.Select((key, place) => ((int)(key & 0xFFFFFFF), place < Worst || keys.Length <= SmallDesign));
    }

    public bool IsUndecided(int group, LossEstimate bounds) =>
        bounds.Lower <= design.Groups[group].BudgetBits && bounds.Upper > design.Groups[group].BudgetBits;

    public LossEstimate Bounds(int index, bool ownGroupOnly)
    {
        var group = design.Groups[index];
        long count = Math.Min(targets, group.Size);
        solver.Meter.Spend(4);
        double left = factors.Model.Residual(index, count);
        double explained = count * factors.Model.Leverage(index);
        double upper = Math.Min(
            OwnColumn(index, count, ownGroupOnly),
            Shares?.Upper(index, count) ?? double.PositiveInfinity
        );

        upper = Math.Min(upper, Flows?.QuickUpper(index, count) ?? upper);

        // The entropy power inequality on the best combination, whose noise has no more entropy than a normal's.
        double normality =
            design.IsDiscrete || solver.Metric != LossMetric.Shannon
                ? 0
                : new Term(group.Law, 1, 1).EntropyPower / group.Law.Variance;
        double slack = explained * factors.Model.Error;
        return LossEstimate.Between(
            NormalLoss.Bits(normality * (explained - slack), left + slack),
            NormalLoss.Bits(explained, left),
            upper
        );
    }

    /// <summary>The loss if every column's sum were revealed, or with more groups than is cheap, every group's.</summary>
    private double OwnColumn(int index, long count, bool ownGroupOnly)
    {
        var group = design.Groups[index];
        bool mayShareColumn = !ownGroupOnly && design.Groups.Length > design.Columns.Length;
        if (mayShareColumn && !solver.Meter.IsExhausted && design.ByColumn[group.Column].Count() is > 1 and <= 8)
        {
            return solver
                .SolveLine(group.AsTerm(count), design.Spectators(design.ByColumn[group.Column], index, count, _ => 1))
                .Upper;
        }

        if (!peerBounds.TryGetValue((group.Law, group.Size), out double bits))
        {
            bits = solver.SolveLine(new Term(group.Law, count, 1), [new Term(group.Law, group.Size - count, 1)]).Upper;
            peerBounds[(group.Law, group.Size)] = bits;
        }

        return bits;
    }
}
