using Microsoft.Build.Framework;

namespace Leakage.Build;

/// <summary>Turns the compiler's payload into report files. An old report never outlives the code that it describes.</summary>
public sealed class WriteLeakageReports : Microsoft.Build.Utilities.Task
{
    private const int Attempts = 200;
    private const int MillisecondsBetweenAttempts = 50;

    /// <summary>After the compiler has run: where it may have left a payload.</summary>
    public string? Fresh { get; set; }

    /// <summary>Where the payload stays for the builds that find nothing to compile.</summary>
    [Required]
    public string Kept { get; set; } = "";

    /// <summary>Receives the files.</summary>
    [Required]
    public string ReportDirectory { get; set; } = "";

    /// <summary>The full path of the project file.</summary>
    [Required]
    public string Project { get; set; } = "";

    /// <summary>The framework that is being built.</summary>
    public string Framework { get; set; } = "";

    /// <summary>All the frameworks of a project that lists them in TargetFrameworks.</summary>
    public string[] Frameworks { get; set; } = [];

    /// <summary>Whether the project's own source has any of the attributes.</summary>
    [Output]
    public bool IsAnnotated { get; private set; }

    private string ReportPath => Path.GetFullPath(ReportDirectory.Replace('\\', Path.DirectorySeparatorChar));

    /// <inheritdoc/>
    public override bool Execute()
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                KeepFreshPayload();
                WriteFiles();
                return true;
            }
            catch (IOException) when (attempt < Attempts && Directory.Exists(ReportPath))
            {
                // Another project or framework may be writing to the same folder.
                Thread.Sleep(MillisecondsBetweenAttempts);
            }
            catch (Exception failure) when (IsAboutFiles(failure))
            {
                LogFailure(failure);
                return false;
            }
        }
    }

    private static bool IsAboutFiles(Exception failure) =>
        failure
            is IOException
                or UnauthorizedAccessException
                or FormatException
                or ArgumentException
                or NotSupportedException;

    private void LogFailure(Exception failure) =>
        Log.LogError(
            subcategory: null,
            errorCode: "LEAK101",
            helpKeyword: null,
            file: null,
            lineNumber: 0,
            columnNumber: 0,
            endLineNumber: 0,
            endColumnNumber: 0,
            message: $"The leakage report cannot be written to '{ReportDirectory}': {failure.Message}"
        );

    private void KeepFreshPayload()
    {
        if (Fresh is null)
        {
            return;
        }

        File.Delete(Kept);
        if (File.Exists(Fresh))
        {
            // A copy is newer than the compiler's inputs, as MSBuild asks of its outputs.
            File.WriteAllBytes(Kept, File.ReadAllBytes(Fresh));
            File.Delete(Fresh);
        }

        Fresh = null;
    }

    /// <summary>After its first line, the payload has a line for each file: its name, and its bytes in Base64.</summary>
    private void WriteFiles()
    {
        string[] lines = File.Exists(Kept) ? File.ReadAllLines(Kept) : [];
        IsAnnotated = lines.FirstOrDefault() == "annotated";
        var reports = new Reports();
        foreach (string[] words in lines.Skip(1).Select(line => line.Split(' ')).Where(words => words.Length == 2))
        {
            reports.Add(words[0], Convert.FromBase64String(words[1]));
        }

        var owner = ReportOwner.Of(ReportPath, Project, Frameworks.Length > 1 ? Framework : "");
        new ReportFolder(ReportPath).Store(owner, Frameworks, reports);
    }
}
