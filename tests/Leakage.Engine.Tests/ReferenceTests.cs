using System.Text.Json;

namespace Leakage.Engine.Tests;

/// <summary>The losses in the two JSON files come from brute-force programs that share no code with the engine.</summary>
public class ReferenceTests
{
    public static TheoryData<string, int> Cases()
    {
        var cases = new TheoryData<string, int>();
        foreach (string file in new[] { "reference-losses.json", "scipy-losses.json" })
        {
            for (int i = 0; i < Read(file).Length; i++)
            {
                cases.Add(file, i);
            }
        }

        return cases;
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_loss_is_exact_to_its_tolerance(string file, int index)
    {
        var expected = Read(file)[index];
        var cohorts = expected
            .GetProperty("cohorts")
            .EnumerateArray()
            .Select(cohort => new Cohort(
                InputOf(cohort.GetProperty("input")),
                cohort.GetProperty("size").GetInt64(),
                cohort.GetProperty("weights").Deserialize<double[]>()
            ));
        var metric =
            expected.GetProperty("metric").GetString() == "shannon" ? LossMetric.Shannon : LossMetric.MinEntropy;

        var loss = Loss.OfEach(
            cohorts,
            new Attack(metric, expected.GetProperty("targets").GetInt32(), expected.GetProperty("colluders").GetInt32())
        )[0];

        Assert.Equal(expected.GetProperty("priorBits").GetDouble(), loss.PriorBits, 1e-6);
        Assert.NotEqual(LossMethod.Bounds, loss.Method);
        if (expected.GetProperty("lossBits").Deserialize<double?>() is { } bits)
        {
            Assert.Equal(bits, loss.Bits, expected.GetProperty("tolerance").GetDouble());
        }
        else
        {
            Assert.True(loss.IsDisclosed);
            Assert.Equal(double.PositiveInfinity, loss.Bits);
        }
    }

    internal static JsonElement[] Read(string file) =>
        JsonSerializer.Deserialize<JsonElement[]>(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, file)));

    internal static Input InputOf(JsonElement input)
    {
        double Number(string name) => input.GetProperty(name).GetDouble();
        if (input.ValueKind == JsonValueKind.Array)
        {
            var parts = input.EnumerateArray().Select(part => (part.GetProperty("Weight").GetDouble(), InputOf(part)));
            return Input.Mixture([.. parts]);
        }

        return input.GetProperty("kind").GetString() switch
        {
            "Uniform" => Input.Uniform((long)Number("Min"), (long)Number("Max")),
            "Poisson" => Input.Poisson(Number("Lambda")),
            "Bernoulli" => Input.Bernoulli(Number("P")),
            "Categorical" => Input.Categorical(
                input.GetProperty("Values").Deserialize<long[]>(),
                input.GetProperty("Probabilities").Deserialize<double[]>()
            ),
            "Normal" when input.TryGetProperty("StdDev", out _) => Input.Normal(Number("Mean"), Number("StdDev")),
            "Normal" when !input.TryGetProperty("Mean", out _) => Input.Normal(0, Math.Sqrt(Number("Variance"))),
            "Normal" => Input.Normal(Number("Mean"), Math.Sqrt(Number("Variance"))),
            _ => Input.LogNormal(Number("Mu"), Number("SigmaSquared")),
        };
    }
}
