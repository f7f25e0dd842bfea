namespace Leakage.Engine.Numerics;

/// <summary>Local interpolation in place. MathNet's splines would build coefficients for whole grids.</summary>
internal static class Interpolation
{
    /// <summary>The cubic through the four even samples around <paramref name="index"/> + <paramref name="fraction"/>.</summary>
    public static double Cubic(double[] samples, int index, double fraction)
    {
        double left = samples[index];
        double right = samples[index + 1];
        double leftBend = samples[index - 1] - 2 * left + right;
        double rightBend = left - 2 * right + samples[index + 2];
        double bend = (2 - fraction) * leftBend + (1 + fraction) * rightBend;
        return left + fraction * (right - left + (fraction - 1) * bend / 6);
    }

    /// <summary>A parabola between the two nearest points, held near their chord so that a kink cannot make it overshoot.</summary>
    public static double Parabolic(double[] xs, double[] ys, double x)
    {
        int found = Array.BinarySearch(xs, x);
        if (found >= 0)
        {
            return ys[found];
        }

        int right = ~found;
        int left = right - 1;
        if (left < 0 || right >= xs.Length)
        {
            return double.NegativeInfinity;
        }

        double slope = (ys[right] - ys[left]) / (xs[right] - xs[left]);
        double before = left > 0 ? BendThrough(left - 1) : 0;
        double after = right + 1 < xs.Length ? BendThrough(right + 1) : 0;
        double bend = before * after <= 0 ? 0 : 2 * before * after / (before + after);
        return ys[left] + (x - xs[left]) * (slope + bend * (x - xs[right]));

        double BendThrough(int third) =>
            ((ys[third] - ys[left]) / (xs[third] - xs[left]) - slope) / (xs[third] - xs[right]);
    }
}
