using Leakage.Engine.Numerics;

namespace Leakage.Engine.Designs;

/// <summary>The linear structure of a connected design. Floating point proposes, and exact arithmetic decides every tie.</summary>
internal sealed class Factorisation
{
    public const int MaxRows = 4000;

    /// <summary>Twice the precision costs thirty times the work.</summary>
    private const int MaxPreciseRank = 600;

    private readonly Meter meter;
    private ExactGram? exact;
    private NormalModel? model;

    public Factorisation(Design design, Meter meter)
    {
        if (design.Rows > MaxRows)
        {
            throw new NotSupportedException(FormattableString.Invariant($"{design.Rows:N0} executions are linked by shared people; the limit is {MaxRows:N0}."));
        }

        (Design, this.meter) = (design, meter);
        double[] variances = Array.ConvertAll(design.Groups, group => group.Variance);
        Slots = [.. Enumerable.Range(0, design.Rows)];

        // A well-conditioned covariance proves that no row depends on the others.
        model = design.Rows <= design.Columns.Length ? NormalModel.Create(design, Slots, variances, meter) : null;
        if (model is null)
        {
            var independent = new HashSet<int>(Exact.Basis);
            int next = 0;
            Slots = [.. Slots.Select(row => independent.Contains(row) ? next++ : -1)];
            model = NormalModel.Create(design, Slots, variances, meter);
        }

        Rank = Slots.Max() + 1;
    }

    public Design Design { get; }

    /// <summary>For each row its place among the independent ones, or -1.</summary>
    public int[] Slots { get; }

    public int Rank { get; }

    public NormalModel Model => model ??= Precise() ?? throw new NotSupportedException(FormattableString.Invariant(
        $"The weights or scales in {Design.Rows:N0} linked executions differ too much to be told apart; the limit is a condition number of {(Rank > MaxPreciseRank ? 1e11 : 1e26):0e0}."));

    private ExactGram Exact => exact ??= new ExactGram(Design, meter);

    /// <summary>Totals add nothing to their parts, but link them. This is the design without such rows, if that makes it fall apart.</summary>
    public Design? Unlinked()
    {
        if (Rank == Design.Rows)
        {
            return null;
        }

        var linked = new DisjointSets(Rank);
        Array.ForEach(Design.Columns, column => linked.Join(Array.FindAll(Array.ConvertAll(column.Rows, row => Slots[row]), slot => slot >= 0)));
        return Enumerable.Range(0, Rank).All(slot => linked.Root(slot) == 0) ? null : new Design(Design.Rows, Array.ConvertAll(Design.Columns, column => column.Restricted(Slots)), Design.Groups, Design.Unit);
    }

    public NormalModel? Precise() => Rank > MaxPreciseRank ? null : NormalModel.CreatePrecise(Design, Slots, Array.ConvertAll(Design.Groups, group => group.Variance), meter);

    /// <summary>The columns whose own sums follow from the outputs, each with the combination that gives it.</summary>
    public Dictionary<int, Func<Recipe?>> RevealedColumns()
    {
        var revealed = new Dictionary<int, Func<Recipe?>>();
        double[] leverages = new double[Design.Columns.Length];
        for (int group = 0; group < Design.Groups.Length && Rank < leverages.Length; group++)
        {
            leverages[Design.Groups[group].Column] += Design.Groups[group].Size * Model.Leverage(group);
        }

        for (int index = 0; index < leverages.Length; index++)
        {
            var column = Design.Columns[index];
            if (Rank == leverages.Length)
            {
                revealed[index] = () => Exact.Isolate(column);
            }
            else if (leverages[index] > 1 - 1e-9 - 10 * Model.Error && Exact.Isolate(column) is { } recipe)
            {
                revealed[index] = () => recipe;
            }
        }

        return revealed;
    }
}
