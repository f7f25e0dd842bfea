using System.Diagnostics.CodeAnalysis;

namespace Leakage.Analyzers.Hosting;

/// <summary>
/// A generator cannot see other generators' output, so its report would leave out the sums in it. The analyzer sees all
/// code, and where that makes a difference it leaves a complete payload for the build task to prefer.
/// </summary>
internal static class Amendment
{
    /// <summary>Gives a finding if the report is wrong and cannot be put right.</summary>
    [SuppressMessage(
        "MicrosoftCodeAnalysisCorrectness",
        "RS1035",
        Justification = "Only in a real build, to a path under obj that the targets name and clean. An analyzer has no other way out."
    )]
    public static Finding? WriteIfNeeded(
        Compilation compilation,
        ProjectReading reading,
        IReadOnlyList<Location> locations,
        BuildSettings settings,
        CancellationToken cancellation
    )
    {
        if (settings.AmendmentFile is not { } path || !IsPayloadOutdated(compilation, reading, cancellation))
        {
            return null;
        }

        try
        {
            File.WriteAllText(path, Payload.Write(reading, [.. locations.Select(settings.Describe)], cancellation));
            return null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            string message =
                "The report leaves out the sums in other generators' output, "
                + $"because {Words.FileName(path)} cannot be written: {failure.Message}";
            return new Finding(RuleIds.NotAnalysed, Finding.NoSite, message);
        }
    }

    private static bool IsPayloadOutdated(
        Compilation compilation,
        ProjectReading reading,
        CancellationToken cancellation
    )
    {
        var payload = compilation.SyntaxTrees.LastOrDefault(tree =>
            Words.FileName(tree.FilePath) == BuildSettings.PayloadName(tree.Options)
        );
        return payload is not null && payload.GetText(cancellation).Lines[0].ToString() != Payload.Heading(reading);
    }
}
