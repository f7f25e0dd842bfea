namespace Leakage.Engine.Withholding;

/// <summary>
/// Looks for many cells that fit a model together. Taking the largest first spends some person's budget early, so each
/// step takes the cell that uses up least of what people have left. Seeded restarts from parts of the best plan find more.
/// </summary>
/// <param name="table">The cells.</param>
/// <param name="createModel">Makes a model in which nothing is published yet.</param>
/// <param name="mostCells">A plan has no more candidates than this.</param>
/// <param name="meter">No restart begins once it is exhausted.</param>
internal sealed class CellSearch(CellTable table, Func<IPublicationModel> createModel, int mostCells, WorkMeter meter)
{
    private const int RestartsPerCell = 12;

    /// <summary>After so many restarts from the plan in hand, one begins from nothing.</summary>
    private const int RestartsPerFreshStart = 150;

    /// <summary>A restart multiplies each cell's cost by a random factor between 1 and this.</summary>
    private const double MaxHandicap = 3;

    /// <summary>Rounding error must not turn away a cell that uses an allowance exactly.</summary>
    private const double Fits = 1 + 1e-10;

    private static readonly Comparer<Offer> CheapestFirst = Comparer<Offer>.Create(
        (a, b) => a.Cost == b.Cost ? a.Cell.CompareTo(b.Cell) : a.Cost.CompareTo(b.Cost)
    );

    // A seeded Random gives the same numbers on every runtime.
    private readonly Random random = new(1);
    private readonly double[] handicaps = Array.ConvertAll(table.Cells, _ => 1.0);

    /// <summary>The candidates to publish.</summary>
    /// <param name="workLimit">That of the meter.</param>
    public List<int> Run(double workLimit)
    {
        var best = Extend([], lookahead: 1);

        // Each further cell that a step looks at costs about as much as that first pass spent on one.
        double workPerCell = Math.Max(1, meter.Spent / Math.Max(1, table.Candidates.Length));
        double affordable = (workLimit - meter.Spent) / (workPerCell * Math.Max(1, best.Count));
        int lookahead = (int)Math.Max(2, Math.Min(table.Candidates.Length, affordable));

        List<int> current = [];
        for (int restart = 0; restart < RestartsPerCell * table.Candidates.Length; restart++)
        {
            if (meter.IsExhausted || best.Count == Math.Min(mostCells, table.Candidates.Length))
            {
                break;
            }

            bool isFresh = restart % RestartsPerFreshStart == 0;
            var found = Extend(isFresh ? [] : RandomPart(current), lookahead);
            if (isFresh || found.Count >= current.Count)
            {
                current = found;
            }

            if (found.Count > best.Count)
            {
                best = found;
            }

            DrawHandicaps();
        }

        return best;
    }

    private List<int> RandomPart(List<int> cells)
    {
        double share = random.NextDouble();
        return cells.FindAll(_ => random.NextDouble() < share);
    }

    private void DrawHandicaps()
    {
        foreach (int cell in table.Candidates)
        {
            handicaps[cell] = 1 + ((MaxHandicap - 1) * random.NextDouble());
        }
    }

    /// <summary>Adds cells to some that fit together, until no more do.</summary>
    /// <param name="start">Part of an earlier plan.</param>
    /// <param name="lookahead">How many cells each step compares: those that were cheapest when last looked at.</param>
    private List<int> Extend(List<int> start, int lookahead)
    {
        var model = createModel();
        foreach (int cell in table.Fixed.Concat(start))
        {
            model.Publish(cell);
        }

        List<int> kept = [.. start];
        var waiting = new SortedSet<Offer>(Offers(model, table.Candidates.Except(start)), CheapestFirst);
        while (waiting.Count > 0 && kept.Count < mostCells)
        {
            var stale = waiting.Take(lookahead).ToList();
            waiting.ExceptWith(stale);
            var offers = Offers(model, stale.Select(offer => offer.Cell));
            offers.Sort(CheapestFirst);

            // Cells that tell nothing new are all taken at once.
            int taken = Math.Max(1, offers.Count(offer => offer.Cost == 0));
            foreach (var offer in offers.Take(Math.Min(taken, mostCells - kept.Count)))
            {
                model.Publish(offer.Cell);
                kept.Add(offer.Cell);
            }

            waiting.UnionWith(offers.Skip(taken));
        }

        return kept;
    }

    /// <summary>Leaves out the cells that do not fit. Publishing more never makes room for them.</summary>
    private List<Offer> Offers(IPublicationModel model, IEnumerable<int> cells)
    {
        var offers = new List<Offer>();
        foreach (int cell in cells)
        {
            meter.Spend(300);
            double cost = model.CostOf(cell);
            if (cost <= Fits)
            {
                offers.Add(new Offer((float)(cost * handicaps[cell]), cell));
            }
        }

        return offers;
    }

    /// <summary>The cost is a float so that cells which differ by rounding error tie, and the earlier one wins.</summary>
    private readonly record struct Offer(float Cost, int Cell);
}
