using System.Numerics;

namespace Leakage.Engine.Designs;

/// <summary>The linear structure of a connected design. Floating point proposes, and exact arithmetic decides every tie.</summary>
internal sealed class Factorisation
{
    public const int MaxRows = 4000;

    /// <summary>Twice the precision costs thirty times the work.</summary>
    private const int MaxPreciseRank = 600;

    private readonly WorkMeter meter;
    private ExactGram? exact;
    private NormalModel? model;

    public Factorisation(Design design, WorkMeter meter)
    {
        if (design.Rows > MaxRows)
        {
            throw new NotSupportedException(
                FormattableString.Invariant(
                    $"{design.Rows:N0} executions are linked by shared people; the limit is {MaxRows:N0}."
                )
            );
        }

        Design = design;
        this.meter = meter;
        double[] variances = Array.ConvertAll(design.Groups, group => group.Variance);
        var covariance = Covariance.OfPeople(design, variances, meter);
        Basis = [.. Enumerable.Range(0, design.Rows)];

        // A well-conditioned covariance proves that no row depends on the others.
        model =
            design.Rows <= design.Columns.Length
                ? NormalModel.Create(design, Basis, variances, covariance, meter)
                : null;
        if (model is null)
        {
            Basis = [.. Exact.Basis.OrderBy(row => row)];
            model = NormalModel.Create(design, Basis, variances, covariance, meter);
        }

        Slots = [.. Enumerable.Range(0, design.Rows).Select(row => Math.Max(-1, Array.BinarySearch(Basis, row)))];
    }

    public Design Design { get; }

    /// <summary>The independent rows, ascending.</summary>
    public int[] Basis { get; }

    /// <summary>For each row its place among the independent ones, or -1.</summary>
    public int[] Slots { get; }

    public int Rank => Basis.Length;

    public NormalModel Model =>
        model ??= Precise()
            ?? throw new NotSupportedException(
                FormattableString.Invariant(
                    $"The weights or scales in {Design.Rows:N0} linked executions differ too much to be told apart; the limit is a condition number of {(Rank > MaxPreciseRank ? 1e11 : 1e26):0e0}."
                )
            );

    private ExactGram Exact => exact ??= new ExactGram(Design, meter);

    /// <summary>Totals add nothing to their parts, but link them. This is the design without such rows, if that makes it fall apart.</summary>
    public Design? Unlinked()
    {
        if (Rank == Design.Rows)
        {
            return null;
        }

        var linked = new DisjointSets(Rank);
        foreach (var column in Design.Columns.TakeWhile(_ => linked.Count > 1))
        {
            linked.Join(Array.FindAll(Array.ConvertAll(column.Rows, row => Slots[row]), slot => slot >= 0));
        }

        return linked.Count == 1
            ? null
            : new Design(
                Design.Rows,
                Array.ConvertAll(Design.Columns, column => column.Restricted(Slots)),
                Design.Groups,
                Design.Unit
            );
    }

    /// <summary>A group's column on the independent rows.</summary>
    public BigInteger[] DenseColumnOf(int group) => Design.ColumnOf(group).Dense(Slots, Rank);

    /// <summary>The normal model in twice the precision; null where that is too slow or not enough.</summary>
    public NormalModel? Precise() =>
        Rank > MaxPreciseRank
            ? null
            : NormalModel.CreatePrecise(Design, Basis, Array.ConvertAll(Design.Groups, group => group.Variance), meter);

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
            bool mayBeRevealed = Rank == leverages.Length || leverages[index] > 1 - 1e-9 - 10 * Model.Error;
            if (mayBeRevealed && RecipeOf(Design.Columns[index]) is { } recipe)
            {
                revealed[index] = recipe;
            }
        }

        return revealed;
    }

    /// <summary>At full rank every column is revealed, and its recipe can wait until it is asked for.</summary>
    private Func<Recipe?>? RecipeOf(Direction column)
    {
        if (Rank == Design.Columns.Length)
        {
            return () => Exact.Isolate(column);
        }

        var recipe = Exact.Isolate(column);
        return recipe is null ? null : () => recipe;
    }
}
