using System.Text.Json;

namespace Leakage.Engine.Tests;

/// <summary>The losses in reference-outputs.json come from programs that share no code with the engine.</summary>
public class OutputReferenceTests
{
    private static readonly JsonElement[] References = ReferenceTests.Read("reference-outputs.json");

    public static TheoryData<int> Cases() => [.. Enumerable.Range(0, References.Length)];

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_loss_is_exact_to_its_tolerance(int index)
    {
        var expected = References[index];
        var input = ReferenceTests.InputOf(expected.GetProperty("input"));
        var cohorts = expected.GetProperty("cohorts").EnumerateArray().Select(cohort => CohortOf(cohort, input));
        var outputs = expected.GetProperty("reveals").EnumerateArray().Select(reveals => OutputOf(reveals, expected));
        bool isShannon = expected.GetProperty("metric").GetString() == "shannon";

        var loss = Loss.OfEachFrom(
            outputs,
            cohorts,
            new Attack(isShannon ? LossMetric.Shannon : LossMetric.MinEntropy)
        )[0];

        Assert.Equal(
            expected.GetProperty("lossBits").GetDouble(),
            loss.Bits,
            expected.GetProperty("tolerance").GetDouble()
        );
        Assert.NotEqual(LossMethod.Bounds, loss.Method);
    }

    private static Cohort CohortOf(JsonElement cohort, Input input) =>
        new(input, cohort.GetProperty("size").GetInt64(), cohort.GetProperty("weights").Deserialize<double[]>());

    private static Output OutputOf(JsonElement reveals, JsonElement reference)
    {
        var output = reveals.GetString() switch
        {
            "variance" => Output.Variance,
            "histogram" => Output.Histogram,
            _ => Output.Sum,
        };
        var noise = reference.GetProperty("noise");
        if (noise.ValueKind == JsonValueKind.Null)
        {
            return output;
        }

        var family = Enum.Parse<NoiseFamily>(noise.GetProperty("kind").GetString());
        return output.WithNoise(family, noise.GetProperty("StdDev").GetDouble(), noise.GetProperty("Draws").GetInt32());
    }
}
