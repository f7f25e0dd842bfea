namespace Leakage.Engine.Bounds;

/// <summary>
/// Packs runs of given lengths, longest first, under the distribution of one block's sum given the total of two. Runs may
/// overlap, so a smooth hump is nearly filled by one length, where horizontal slices would leave a rest of every slice.
/// </summary>
internal sealed class RunPacking(int[] lengths, WorkMeter meter)
{
    /// <summary>Totals less likely than this are told whole.</summary>
    private const double Negligible = 5e-7;

    /// <summary>For each length, the chance that the first block's sum is left uniform on so many cells.</summary>
    public double[] Chances(double[] first, double[] second)
    {
        double[] chances = new double[lengths.Length];
        double[] line = new double[first.Length];
        double[] stacked = new double[first.Length + lengths[0]];
        int[] queue = new int[first.Length];
        for (int total = 0; total < first.Length + second.Length - 1; total++)
        {
            int from = Math.Max(0, total - second.Length + 1);
            int cells = Math.Min(total + 1, first.Length) - from;
            double mass = 0;
            for (int cell = 0; cell < cells; cell++)
            {
                line[cell] = first[from + cell] * second[total - from - cell];
                mass += line[cell];
            }

            for (int rung = 0; rung < lengths.Length && mass > Negligible; rung++)
            {
                meter.Spend(cells / 4.0);
                double packed = lengths[rung] * Pack(line, cells, lengths[rung], stacked, queue);
                chances[rung] += packed;
                mass -= packed;
            }
        }

        return chances;
    }

    /// <summary>
    /// Starts at each cell in turn the highest run that still fits, takes the runs out of the line, and returns their total
    /// height. <c>stacked[i + length]</c> is the height of the runs that start at i or before, so those over cell j have the
    /// height <c>stacked[j + length] - stacked[j]</c>. The queue holds the cells ahead that may yet be the tightest.
    /// </summary>
    private static double Pack(double[] line, int cells, int length, double[] stacked, int[] queue)
    {
        if (cells < length)
        {
            return 0;
        }

        Array.Clear(stacked, 0, length);
        int head = 0;
        int tail = 0;
        for (int end = 0; end < cells; end++)
        {
            double limit = line[end] + stacked[end];
            while (tail > head && line[queue[tail - 1]] + stacked[queue[tail - 1]] >= limit)
            {
                tail--;
            }

            queue[tail] = end;
            tail++;
            int start = end - length + 1;
            if (start >= 0)
            {
                head += queue[head] < start ? 1 : 0;
                stacked[start + length] = line[queue[head]] + stacked[queue[head]];
            }
        }

        for (int cell = 0; cell < cells; cell++)
        {
            double covered = stacked[Math.Min(cell + length, cells)] - stacked[cell];
            line[cell] = Math.Max(0, line[cell] - covered);
        }

        return stacked[cells];
    }
}
