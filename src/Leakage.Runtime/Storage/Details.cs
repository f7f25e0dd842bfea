using System.Text.Json.Serialization;
using Leakage.Engine;
using Leakage.Studies.Model;

namespace Leakage.Runtime.Storage;

/// <summary>
/// The details column, as JSON. The names of these properties and enum members are stored. A later version may add some,
/// with no change of schema: this one then refuses the quantity, since what it does not know may reveal more.
/// </summary>
internal sealed record Details(bool Judged, int People, RevealsDetails Reveals, long? Repeats, PolicyDetails? Policy);

/// <summary>What a release opens.</summary>
internal sealed record RevealsDetails(Revealed Output);

internal sealed record PolicyDetails(
    InputDetails[] Input,
    double? Resolution,
    BudgetDetails[] Budgets,
    int? Dimensions
);

/// <summary>A part of a mixture, with the arguments of the engine's factory of that name.</summary>
internal sealed record InputDetails(Family Distribution, double[] Arguments, double Weight);

internal sealed record BudgetDetails(double? Bits, double? Percent, LossMetric Metric, int Targets, int Colluders);

[JsonSerializable(typeof(Details))]
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    UseStringEnumConverter = true
)]
internal sealed partial class DetailsJson : JsonSerializerContext;
