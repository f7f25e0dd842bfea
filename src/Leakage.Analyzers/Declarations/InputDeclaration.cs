using Leakage.Tables;

namespace Leakage.Analyzers.Declarations;

/// <summary>The [PrivateInput] attributes of one scope that agree in Name, For and Where.</summary>
/// <param name="Name">The quantity, where the user named it.</param>
/// <param name="For">The one set that it applies to.</param>
/// <param name="Where">The rows that it applies to.</param>
/// <param name="Input">Null if the attributes are invalid, or name a sample of another project.</param>
/// <param name="Site">The last of the attributes.</param>
internal sealed record InputDeclaration(string? Name, string? For, Condition? Where, InputModel? Input, int Site)
{
    /// <summary>In one scope the more specific wins: Where counts for more than For.</summary>
    public int Rank => (Where is null ? 0 : 2) + (For is null ? 0 : 1);

    public bool IsForeign => Site == Finding.NoSite;
}
