using System.Numerics;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Sums;

/// <summary>What the sizes of integer weights give away in one output.</summary>
internal static class Digits
{
    /// <summary>The modulus of the remainder that the output reveals of the target: 1 for none.</summary>
    public static BigInteger RevealedModulus(SumProblem problem) =>
        new(Elementary.Gcd(problem.Spectators.Select(term => term.X)));

    /// <summary>Whether the target is a digit of the output, with nobody else in that digit.</summary>
    public static bool IsTargetAlone(SumProblem problem)
    {
        var protectors = SpectatorsInTargetsDigit(problem);
        if (protectors.Length == 0)
        {
            return true;
        }

        return protectors.Length < problem.Spectators.Length
            && IsTargetAlone(SumProblem.Line(problem.Target, protectors));
    }

    /// <summary>
    /// Where the small weights cannot add up to one step of the large ones, the output shows both sums like digits, and
    /// only those on the target's side protect it.
    /// </summary>
    public static Term[] SpectatorsInTargetsDigit(SumProblem problem)
    {
        Term[] byWeight = [.. problem.Everyone.OrderBy(term => Math.Abs(term.X))];
        double step = 0;
        for (int firstLarge = byWeight.Length - 1; firstLarge > 0 && step != 1; firstLarge--)
        {
            step = Elementary.Gcd(step, byWeight[firstLarge].X);
            var small = new ArraySegment<Term>(byWeight, 0, firstLarge);
            if (Math.Abs(byWeight[firstLarge - 1].X) < step && Window.Of(small, 0, 1).Width < step - 0.5)
            {
                double leastLarge = Math.Abs(byWeight[firstLarge].X);
                bool isTargetSmall = problem.Target.X < leastLarge;
                return Array.FindAll(problem.Spectators, term => (Math.Abs(term.X) < leastLarge) == isTargetSmall);
            }
        }

        return problem.Spectators;
    }
}
