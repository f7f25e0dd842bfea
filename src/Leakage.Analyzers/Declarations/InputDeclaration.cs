using Leakage.Tables;

namespace Leakage.Analyzers.Declarations;

/// <summary>The [PrivateInput] attributes of one scope that agree in Name, For and Where. <c>Input</c> is null if they are invalid.</summary>
internal sealed record InputDeclaration(string? Name, string? For, Condition? Where, InputModel? Input, int Site)
{
    /// <summary>In one scope a higher rank wins.</summary>
    public int Rank => (Where is null ? 0 : 2) + (For is null ? 0 : 1);
}
