namespace Leakage.Engine.Sums;

/// <summary>What a figure must meet to be called exact, and how a converged grid becomes an estimate.</summary>
internal readonly record struct Accuracy(bool IsDiscrete, int Dimensions)
{
    /// <summary>The error allowed for in exact convolution: rounding, and the tails outside the window.</summary>
    private double Noise => Dimensions == 1 ? 1e-10 : 5e-7;

    public LossMethod Method => Dimensions == 1 ? LossMethod.Convolution : LossMethod.Grid;

    /// <summary>How closely two successive grids must agree: well inside the promise, and relative for tiny losses.</summary>
    public double Goal(double bits) => Math.Min(Promise(bits) / 10, 5e-4 * Math.Abs(bits) + 1e-13);

    public LossEstimate Exact(double bits) => LossEstimate.Around(bits, Noise, Method);

    /// <summary>The finer of two grids errs by less than their difference; wrapped tails add a fixed share.</summary>
    public LossEstimate Sampled(double bits, double change)
    {
        double tails = IsDiscrete ? Math.Min(Math.Max(Noise, 2e-8), 1e-3 * Math.Abs(bits) + 1e-13) : Promise(bits) / 10;
        return change + tails <= Promise(bits)
            ? LossEstimate.Around(bits, change + tails, Method)
            : LossEstimate.Around(bits, 3 * change + tails, LossMethod.Bounds);
    }

    /// <summary>The error that <see cref="LossMethod"/> documents.</summary>
    private double Promise(double bits)
    {
        double relative = Dimensions == 1 ? 1e-3 : 5e-3;
        return IsDiscrete ? 1e-6 : relative * Math.Abs(bits) + 1e-13;
    }
}
