using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Bounds;

/// <summary>
/// Histograms that lie wholly below the distribution of the sum of a block of people. A cell is one integer, or an interval
/// of a continuous law, where its entry is the interval's width times a floor of the density on it.
/// </summary>
internal sealed class BlockFloors
{
    public const int MaxPeople = 24;

    /// <summary>Times <see cref="Refinement"/>, this just fits a transform's power of two.</summary>
    private const int MaxCells = 3072;
    private const int MaxCellsPerDeviation = 128;

    /// <summary>Continuous sums are convolved on cells so many times finer, since each step loses a cell's worth of mass.</summary>
    private const int Refinement = 21;

    /// <summary>More than the transform's rounding error in any cell.</summary>
    private const double Rounding = 1e-14;

    private readonly Law law;
    private readonly WorkMeter meter;
    private readonly double origin;
    private readonly int parts;

    /// <summary>No more than one person's mass in each fine cell.</summary>
    private readonly double[] masses;

    /// <summary>On fine cells, for 1, 2, 3 people and so on.</summary>
    private readonly List<double[]> floors = [];

    public BlockFloors(Law law, WorkMeter meter)
    {
        this.law = law;
        this.meter = meter;
        origin = law.IsDiscrete ? Math.Floor(law.Range(1e-6).Low) : law.Range(1e-6).Low;
        parts = law.IsDiscrete ? 1 : Refinement;
        CellWidth = CellWidthOf(law);
        int[] cells = [.. Enumerable.Range(0, CellsFor(MaxPeople) * parts)];
        masses = Array.ConvertAll(cells, cell => MassFloor(cell, pieces: 32));
        floors.Add(Array.ConvertAll(cells, cell => MassFloor(cell, pieces: 1)));
    }

    public double CellWidth { get; }

    /// <summary>Where one person's mean lies.</summary>
    public double CellOfMean => (law.Mean - origin) / CellWidth;

    /// <summary>Whether the cells that resolve a law's peak also reach its likely values.</summary>
    public static bool Fits(Law law) => Math.Sqrt(law.Variance) <= MaxCellsPerDeviation * CellWidthOf(law);

    /// <summary>The histogram of a block's sum.</summary>
    public double[] Of(int people)
    {
        while (floors.Count < people)
        {
            floors.Add(WithOneMore(floors[floors.Count - 1]));
        }

        double[] fine = floors[people - 1];
        double[] coarse = new double[CellsFor(people)];
        for (int cell = 0; cell < coarse.Length; cell++)
        {
            coarse[cell] = parts * new ArraySegment<double>(fine, cell * parts, parts).Min();
        }

        return coarse;
    }

    /// <summary>A floor that still holds when a continuous value is moved up by any part of a cell.</summary>
    public double[] Blurred(double[] floor)
    {
        if (law.IsDiscrete)
        {
            return floor;
        }

        return [.. floor.Select((mass, cell) => cell == 0 ? 0 : Math.Min(mass, floor[cell - 1]))];
    }

    private static double CellWidthOf(Law law) => law.IsDiscrete ? 1 : 0.035 * Math.Exp(-law.LogPeak);

    /// <summary>Up to eight deviations above the mean. Leaving out the rest only lowers the floor.</summary>
    private int CellsFor(int people)
    {
        double reach = people * (law.Mean - origin) + 8 * Math.Sqrt(people * law.Variance);
        return (int)Math.Min(MaxCells, reach / CellWidth + 1);
    }

    private double[] WithOneMore(double[] floor)
    {
        int size = (int)Elementary.NextPowerOfTwo(2 * floor.Length);
        double[] sum = Fft.Convolve(Padded(Blurred(floor), size), Padded(masses, size), meter);
        return [.. sum.Take(floor.Length).Select(mass => Math.Max(0, mass - Rounding))];
    }

    private static double[] Padded(double[] values, int size)
    {
        Array.Resize(ref values, size);
        return values;
    }

    /// <summary>Each part of a continuous law has one hump, so on any piece of a cell it is lowest at an end.</summary>
    private double MassFloor(int cell, int pieces)
    {
        if (law.IsDiscrete)
        {
            return Math.Exp(law.LogDensity(origin + cell));
        }

        double width = CellWidth / parts / pieces;
        double mass = 0;
        foreach (var part in law.Parts)
        {
            meter.Spend(2 * pieces);
            double left = Density(part, origin + cell * pieces * width);
            for (int piece = 1; piece <= pieces; piece++)
            {
                double right = Density(part, origin + (cell * pieces + piece) * width);
                mass += width * Math.Min(left, right);
                left = right;
            }
        }

        return mass;
    }

    private static double Density(MixturePart part, double x) => MixturePart.Density([part], x);
}
