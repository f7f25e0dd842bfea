namespace Leakage.Engine.Bounds;

/// <summary>
/// The few lengths to which runs are cut, longest first, so that the teams can be counted by length. Any lengths give a
/// valid bound; these keep as much of the positions' variance as a short search finds.
/// </summary>
internal sealed class RunLadder(long[] lengths, long stride)
{
    private const int MaxLengths = 4;

    public long[] Lengths => lengths;

    /// <summary>For teams with about these <see cref="TeamRuns.Overlaps"/>.</summary>
    public static RunLadder For(double[] overlaps, long stride)
    {
        long[] candidates =
        [
            .. Enumerable.Range(1, overlaps.Length).Select(point => point * stride).Where(length => length > 1),
        ];
        long[] chosen = [];
        for (int round = 0; round < 4 * MaxLengths; round++)
        {
            // Once the ladder is full, its oldest length is chosen afresh.
            long[] kept = [.. chosen.Skip(chosen.Length == MaxLengths ? 1 : 0)];
            var options = candidates.Except(kept).Select(length => (long[])[.. kept, length]).Prepend(chosen);
            chosen = options.OrderByDescending(option => Sorted(option).KeptVariance(overlaps)).First();
        }

        return Sorted(chosen);

        RunLadder Sorted(long[] option) => new([.. option.OrderByDescending(length => length)], stride);
    }

    /// <summary>For each length, the chance that a team's position is left uniform on so many values.</summary>
    public double[] Chances(double[] overlaps)
    {
        double[] chances = new double[lengths.Length];
        double longer = 0;
        for (int point = overlaps.Length - 2; point >= 0; point--)
        {
            // The slope of G is the mass of one position in each of the runs that are longer than this point.
            double reaching = Math.Max(longer, (overlaps[point] - overlaps[point + 1]) / stride);
            long rest = point * stride + 1;
            for (int rung = 0; rung < lengths.Length; rung++)
            {
                chances[rung] += (reaching - longer) * (rest - rest % lengths[rung]);
                rest %= lengths[rung];
            }

            longer = reaching;
        }

        return chances;
    }

    private double KeptVariance(double[] overlaps) =>
        Chances(overlaps).Select((chance, rung) => chance * ((double)lengths[rung] * lengths[rung] - 1) / 12).Sum();
}
