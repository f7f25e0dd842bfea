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
        long failing = least - 1;
        long passing = (long)Elementary.Clamp(double.IsNaN(guess) ? least : guess, least, most);
        long step = Math.Max(1, passing / 1024);
        if (passes(passing))
        {
            for (; passing - step > failing; step *= 4)
            {
                Narrow(passing - step);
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

                failing = passing;
                passing = Math.Min(most, passing + step);
                step *= 4;
            } while (!passes(passing));
        }

        while (passing - failing > 1)
        {
            Narrow(failing + (passing - failing) / 2);
        }

        return passing;

        void Narrow(long number)
        {
            if (passes(number))
            {
                passing = number;
            }
            else
            {
                failing = number;
            }
        }
    }
}
