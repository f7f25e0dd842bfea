#if NET
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Leakage.Engine.Numerics;

/// <summary>The hottest of the <see cref="Kernels"/> with fused multiply-add, and with one bounds check for each row.</summary>
internal static class FusedKernels
{
    public static bool IsSupported => Fma.IsSupported;

    /// <summary>The dot products of a vector with four rows that are at least as long.</summary>
    public static void DotBlock(
        ReadOnlySpan<double> vector,
        ReadOnlySpan<double> row0,
        ReadOnlySpan<double> row1,
        ReadOnlySpan<double> row2,
        ReadOnlySpan<double> row3,
        double[] sums
    )
    {
        ref double x = ref MemoryMarshal.GetReference(vector);
        ref double a = ref MemoryMarshal.GetReference(row0[..vector.Length]);
        ref double b = ref MemoryMarshal.GetReference(row1[..vector.Length]);
        ref double c = ref MemoryMarshal.GetReference(row2[..vector.Length]);
        ref double d = ref MemoryMarshal.GetReference(row3[..vector.Length]);
        nuint length = (nuint)vector.Length;
        nuint i = 0;
        var sumA = Vector256<double>.Zero;
        var sumB = Vector256<double>.Zero;
        var sumC = Vector256<double>.Zero;
        var sumD = Vector256<double>.Zero;
        for (; i + 4 <= length; i += 4)
        {
            var part = Vector256.LoadUnsafe(ref x, i);
            sumA = Fma.MultiplyAdd(part, Vector256.LoadUnsafe(ref a, i), sumA);
            sumB = Fma.MultiplyAdd(part, Vector256.LoadUnsafe(ref b, i), sumB);
            sumC = Fma.MultiplyAdd(part, Vector256.LoadUnsafe(ref c, i), sumC);
            sumD = Fma.MultiplyAdd(part, Vector256.LoadUnsafe(ref d, i), sumD);
        }

        // Two rounds of pairwise additions leave the four totals side by side.
        var ab = Avx.HorizontalAdd(sumA, sumB);
        var cd = Avx.HorizontalAdd(sumC, sumD);
        var totals = Vector256.Create(ab.GetLower() + ab.GetUpper(), cd.GetLower() + cd.GetUpper());
        for (int k = (int)i; k < vector.Length; k++)
        {
            totals = Fma.MultiplyAdd(
                Vector256.Create(vector[k]),
                Vector256.Create(row0[k], row1[k], row2[k], row3[k]),
                totals
            );
        }

        totals.CopyTo(sums);
    }
}
#endif
