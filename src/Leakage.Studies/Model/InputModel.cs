using Leakage.Engine;
using Leakage.Studies.Common;

namespace Leakage.Studies.Model;

/// <summary>A declared distribution.</summary>
/// <param name="Parts">Several make a mixture.</param>
/// <param name="Resolution">Null where none was declared.</param>
/// <param name="Sites">Its attributes in this project.</param>
internal sealed record InputModel(EquatableArray<InputPart> Parts, double? Resolution, EquatableArray<int> Sites)
{
    /// <summary>An engine input keeps tables that take a while to fill, so one serves every edit.</summary>
    private static readonly BoundedCache<(EquatableArray<InputPart>, double?, int?), Input> EngineInputs = new(256);

    /// <summary>Null where none were declared.</summary>
    public int? Dimensions { get; init; }

    /// <summary>What one of the engine's units is worth. A sample's values are counted in multiples of the resolution.</summary>
    public double Unit => IsEmpirical ? Resolution ?? 1 : 1;

    public bool IsEmpirical => Parts.Any(part => part.Family == Family.Empirical);

    /// <exception cref="ArgumentException">The engine refuses an argument.</exception>
    public Input ToInput() => EngineInputs.Get((Parts, Resolution, Dimensions), CreateInput, CancellationToken.None);

    public string Describe()
    {
        List<string> parts = [.. Parts.Select(part => part.Describe())];
        string one = parts.Count == 1 ? parts[0] : "a mixture of " + Words.List(parts);
        return Dimensions > 1 ? $"{one} in each of {Words.Count(Dimensions.Value)} dimensions" : one;
    }

    private Input CreateInput()
    {
        var mixture = Input.Mixture([.. Parts.Select(part => (part.Weight, part.ToInput()))]);
        return mixture.WithResolution(Resolution ?? 1).WithDimensions(Dimensions ?? 1);
    }
}
