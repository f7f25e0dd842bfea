using System.Text.RegularExpressions;

namespace Leakage.Package.Tests.Support;

/// <summary>How a command ended.</summary>
internal sealed partial record Outcome(int ExitCode, string Output)
{
    /// <summary>MSBuild prints each warning and error again in its summary.</summary>
    private IEnumerable<Match> Diagnostics => DiagnosticLine.Matches(Output).DistinctBy(match => match.Value);

    [GeneratedRegex(
        @"^.*?: (?<kind>(?:warning|error) \w*) ?:.*$",
        RegexOptions.Multiline | RegexOptions.ExplicitCapture,
        matchTimeoutMilliseconds: 60_000
    )]
    private static partial Regex DiagnosticLine { get; }

    /// <summary>Asserts exactly these diagnostics, such as "warning LEAK001", and failure only if one is an error.</summary>
    public Outcome Expect(params string[] kinds)
    {
        bool fails = kinds.Any(kind => kind.StartsWith("error", StringComparison.Ordinal));
        var found = Diagnostics.Select(match => match.Groups["kind"].Value).Order(StringComparer.Ordinal);
        Assert.True(
            found.SequenceEqual(kinds.Order(StringComparer.Ordinal)) && fails == (ExitCode != 0),
            FormattableString.Invariant(
                $"Expected [{string.Join(", ", kinds)}], but the exit code is {ExitCode} and the output:\n{Output}"
            )
        );
        return this;
    }

    /// <summary>The one diagnostic with this code, with its file and project.</summary>
    public string Line(string code) =>
        Assert.Single(Diagnostics, match => match.Groups["kind"].Value.EndsWith(code, StringComparison.Ordinal)).Value;
}
