using System.Diagnostics.CodeAnalysis;

namespace Leakage.Analyzers.Hosting;

/// <summary>
/// What the compiler leaves under obj for the targets. The reports cannot travel as generated source, because the
/// compiler embeds all of that in the debugging symbols, which are published.
/// </summary>
internal sealed class BuildFiles(string directory)
{
    /// <summary>Holds the <see cref="Payload"/>.</summary>
    public const string PayloadName = "fresh.txt";

    /// <summary>Holds the true source of LeakageReport. The targets then compile again, with it as an additional file.</summary>
    public const string CorrectionName = "LeakageReport.correction";

    /// <summary>Null in an editor, and under any host that does not use the package's targets.</summary>
    public static BuildFiles? Of(Compilation compilation, BuildSettings settings) =>
        BuildSettings.IsBuild(compilation) && settings.WorkDirectory is { } directory
            ? new BuildFiles(directory)
            : null;

    /// <summary>Gives a finding if the file cannot be written.</summary>
    [SuppressMessage(
        "MicrosoftCodeAnalysisCorrectness",
        "RS1035",
        Justification = "Only in a real build, to a folder under obj that the targets name and clean. The compiler has no other way out."
    )]
    public Finding? TryWrite(string name, string text)
    {
        try
        {
            File.WriteAllText(Path.Combine(directory, name), text);
            return null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            string message = $"The verdict cannot be recorded, because {name} cannot be written: {failure.Message}";
            return new Finding(RuleIds.BadFile, Finding.NoSite, message);
        }
    }
}
