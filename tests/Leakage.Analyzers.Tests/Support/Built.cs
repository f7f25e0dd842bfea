using System.Globalization;
using System.Reflection;
using System.Text;
using System.Text.Json;

namespace Leakage.Analyzers.Tests.Support;

/// <summary>What building a project gave.</summary>
internal sealed record Built(Compilation Compilation, Diagnostic[] Diagnostics)
{
    /// <summary>LEAK009 to LEAK011, which are kept apart from the diagnostics that can fail a build.</summary>
    public Diagnostic[] Advisories { get; init; } = [];

    /// <summary>What the compiler left for the build task: a line "name base64" for each report.</summary>
    public string[] Payload { get; init; } = [];

    /// <summary>Such as "LEAK001 LEAK007".</summary>
    public string Rules => string.Join(' ', Diagnostics.Select(diagnostic => diagnostic.Id));

    public JsonElement Report => JsonSerializer.Deserialize<JsonElement>(File("report.json"));

    public string Verdict => Report.GetProperty("verdict").GetString();

    public JsonElement[] Results => [.. Report.GetProperty("results").EnumerateArray()];

    public string[] Assumptions =>
        [.. Report.GetProperty("assumptions").EnumerateArray().Select(text => text.GetString())];

    public double WorstBits => Results.Max(result => result.GetProperty("lossBits").GetDouble());

    /// <summary>Such as "S.First 25; S.Second 24".</summary>
    public string Executions =>
        string.Join(
            "; ",
            Report
                .GetProperty("executions")
                .EnumerateArray()
                .Select(execution => $"{execution.GetProperty("name")} {execution.GetProperty("participants")}")
        );

    /// <summary>The executions' sizes alone.</summary>
    public string Sizes =>
        string.Join(
            ' ',
            Report.GetProperty("executions").EnumerateArray().Select(execution => execution.GetProperty("participants"))
        );

    public string File(string name)
    {
        string line = Payload.Single(line => line.StartsWith(name + " ", StringComparison.Ordinal));
        return Encoding.UTF8.GetString(Convert.FromBase64String(line[(name.Length + 1)..]));
    }

    /// <summary>Asserts exactly these rules, showing the messages if not.</summary>
    public Built Gives(string rules)
    {
        Assert.True(
            Rules == rules,
            $"Expected '{rules}', got:\n{string.Join('\n', Diagnostics.Select(diagnostic => diagnostic.ToString()))}"
        );
        return this;
    }

    /// <summary>Asserts one diagnostic, whose message has all these parts.</summary>
    public Diagnostic Says(string rule, params string[] parts)
    {
        var only = Gives(rule).Diagnostics[0];
        Assert.All(parts, part =>
            Assert.True(only.Text().Contains(part, StringComparison.Ordinal), $"No '{part}' in: {only.Text()}")
        );
        return only;
    }

    /// <summary>Asserts that some advisory of this rule has all these parts.</summary>
    public Diagnostic Advises(string rule, params string[] parts)
    {
        var ofRule = Advisories.Where(advisory => advisory.Id == rule);
        var match = ofRule.FirstOrDefault(advisory =>
            parts.All(part => advisory.Text().Contains(part, StringComparison.Ordinal))
        );
        Assert.True(match is not null, $"No {rule} with '{string.Join("', '", parts)}' in:\n{Listing()}");
        return match;
    }

    public Built AdvisesNothingOf(string rule)
    {
        Assert.True(Advisories.All(advisory => advisory.Id != rule), $"Expected no {rule}, got:\n{Listing()}");
        return this;
    }

    public string Listing() => string.Join('\n', Diagnostics.Concat(Advisories));

    public byte[] Emit()
    {
        using var stream = new MemoryStream();
        Assert.True(Compilation.Emit(stream).Success);
        return stream.ToArray();
    }

    public MetadataReference AsReference() => MetadataReference.CreateFromImage(Emit());

    public Type Load(string type) => Assembly.Load(Emit()).GetType(type, throwOnError: true);
}

internal static class DiagnosticExtensions
{
    public static string Text(this Diagnostic diagnostic) => diagnostic.GetMessage(CultureInfo.InvariantCulture);

    /// <summary>The code that it stands on.</summary>
    public static string Code(this Diagnostic diagnostic) =>
        diagnostic.Location.SourceTree.GetText().ToString(diagnostic.Location.SourceSpan);

    public static double Figure(this Diagnostic diagnostic, string name) =>
        double.Parse(diagnostic.Properties[name], CultureInfo.InvariantCulture);
}
