namespace Leakage.Engine.Laws;

/// <summary>
/// How visibly a continuous law changes when its draws are moved, in units of its own deviation. A draw y can be shifted,
/// or stretched away from 0 in proportion to y / mean, which is far less visible where the density has a steep left edge.
/// The score of a move is the derivative of the log density under it.
/// </summary>
/// <param name="Shift">No less than the variance of a shift's score, which is the Fisher information.</param>
/// <param name="Stretch">The variance of a stretch's score.</param>
/// <param name="Shared">The covariance of the two scores.</param>
/// <param name="Spread">The variance of y / mean.</param>
internal readonly record struct Sensitivity(double Shift, double Stretch, double Shared, double Spread)
{
    /// <summary>For a law that is never stretched.</summary>
    public static Sensitivity ShiftOnly(double shift) => new(shift, shift, shift, 0);

    /// <summary>
    /// The least information for each unit of squared share, over the part k of the move that is a stretch:
    /// (1 - k)^2 Shift + 2 k (1 - k) Shared + k^2 (Stretch + penalty). The proof is in docs/bounds.md.
    /// </summary>
    /// <param name="leverage">No less than the person's leverage among the spectators.</param>
    /// <param name="greatestShift">The greatest <see cref="Shift"/> of the others, who make up for the stretch's unevenness.</param>
    public double LeastInformation(double leverage, double greatestShift)
    {
        if (Spread == 0 || !(leverage < 1))
        {
            return Shift;
        }

        double stretch = Stretch + leverage / (1 - leverage) * Spread * (greatestShift + 1);
        return (Shift * stretch - Shared * Shared) / (Shift + stretch - 2 * Shared);
    }
}
