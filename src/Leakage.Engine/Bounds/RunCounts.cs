using Leakage.Engine.Numerics;

namespace Leakage.Engine.Bounds;

/// <summary>
/// The joint distribution of how many teams have a run of each length. A state is those counts as the digits of one
/// number. Counts stop at a cap, which only leaves teams out.
/// </summary>
internal sealed class RunCounts
{
    private readonly int[] caps;
    private readonly int[] placeValues;

    /// <summary>From each team's chance of each length.</summary>
    public RunCounts(List<double[]> teams, int lengths, WorkMeter meter)
    {
        caps = new int[lengths];
        placeValues = new int[lengths];
        int states = 1;
        for (int rung = 0; rung < lengths; rung++)
        {
            double mean = teams.Sum(chances => chances[rung]);
            caps[rung] = (int)Math.Min(teams.Count, Math.Ceiling(mean + 2 * Math.Sqrt(mean)));
            placeValues[rung] = states;
            states *= caps[rung] + 1;
        }

        double[] masses = new double[states];
        double[] next = new double[states];
        masses[0] = 1;
        foreach (double[] chances in teams)
        {
            meter.Spend(states * (lengths + 1) / 32.0);
            Array.Clear(next, 0, states);
            Kernels.AddScaled(next, Math.Max(0, 1 - chances.Sum()), masses, states);
            for (int rung = 0; rung < lengths; rung++)
            {
                AddRaised(next, masses, rung, chances[rung]);
            }

            (masses, next) = (next, masses);
        }

        Masses = masses;
    }

    /// <summary>The chance of each state.</summary>
    public double[] Masses { get; }

    public int Count(int state, int rung) => state / placeValues[rung] % (caps[rung] + 1);

    /// <summary>The state with one run fewer of a length, which is a smaller number.</summary>
    public int WithOneFewer(int state, int rung) => state - placeValues[rung];

    private void AddRaised(double[] next, double[] masses, int rung, double chance)
    {
        int place = placeValues[rung];
        int belowCap = place * caps[rung];
        for (int block = 0; block < masses.Length; block += belowCap + place)
        {
            for (int state = block; state < block + belowCap; state++)
            {
                next[state + place] += chance * masses[state];
            }

            for (int state = block + belowCap; state < block + belowCap + place; state++)
            {
                next[state] += chance * masses[state];
            }
        }
    }
}
