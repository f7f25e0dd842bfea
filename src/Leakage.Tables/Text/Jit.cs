using System.Runtime.CompilerServices;

namespace Leakage.Tables;

internal static class Jit
{
    /// <summary>
    /// AggressiveOptimization, which netstandard2.0 does not name and .NET Framework ignores. A fresh compiler
    /// would otherwise finish a whole file before it optimised the loops that read it.
    /// </summary>
    public const MethodImplOptions Hot = (MethodImplOptions)512;
}
