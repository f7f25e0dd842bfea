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
    public static Finding[] WriteIfNeeded(
        Compilation compilation,
        ProjectReading reading,
        IReadOnlyList<Location> locations,
        BuildSettings settings,
        CancellationToken cancellation
    )
    {
        var payload = compilation.SyntaxTrees.LastOrDefault(tree =>
            Words.FileName(tree.FilePath) == BuildSettings.PayloadName(tree.Options)
        );
        if (
            payload is null
            || settings.AmendmentFile is not { } path
            || payload.GetText(cancellation).Lines[0] + "\n" == Payload.Heading(reading)
        )
        {
            return [];
        }

        try
        {
            File.WriteAllText(path, Payload.Write(reading, [.. locations.Select(settings.Describe)], cancellation));
            return [];
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return
            [
                new Finding(
                    RuleIds.NotAnalysed,
                    -1,
                    $"The report leaves out the sums in other generators' output, because {Words.FileName(path)} cannot be written: {failure.Message}"
                ),
            ];
        }
    }
}
