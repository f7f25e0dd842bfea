using Leakage.Engine.Numerics;

namespace Leakage.Engine;

internal static class MonotoneSearch
{
    /// <summary>
    /// The least number from <paramref name="least"/> to <paramref name="most"/> that passes a test which larger numbers pass
    /// too. It gallops away from a guess, so a good guess needs only a few tests; whatever it returns has been tested.
    /// </summary>
    public static long? Least(long least, long most, double guess, Func<long, bool> passes)
    {
        long failing = least - 1,
            passing = (long)Elementary.Clamp(double.IsNaN(guess) ? least : guess, least, most);
        long step = Math.Max(1, passing / 1024);
        if (passes(passing))
        {
            for (; passing - step > failing; step *= 4)
            {
                (failing, passing) = passes(passing - step) ? (failing, passing - step) : (passing - step, passing);
            }
        }
        else
        {
            do
            {
                if (passing == most)
                {
                    return null;
                }

                (failing, passing, step) = (passing, Math.Min(most, passing + step), step * 4);
            } while (!passes(passing));
        }

        while (passing - failing > 1)
        {
            long middle = failing + (passing - failing) / 2;
            (failing, passing) = passes(middle) ? (failing, middle) : (middle, passing);
        }

        return passing;
    }
}
