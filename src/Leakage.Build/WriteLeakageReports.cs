using Microsoft.Build.Framework;

namespace Leakage.Build;

/// <summary>Turns the generator's payload into report files. An old report never outlives the code that it describes.</summary>
public sealed class WriteLeakageReports : Microsoft.Build.Utilities.Task
{
    private const int Attempts = 20;
    private const int MillisecondsBetweenAttempts = 50;

    private static readonly string[] FileNames = ["report.json", "report.md", "report.html"];

    /// <summary>After the compiler has run: where it may have left a payload, the preferred place first.</summary>
    public ITaskItem[]? Fresh { get; set; }

    /// <summary>Where the payload stays for the builds that find nothing to compile.</summary>
    [Required]
    public string Kept { get; set; } = "";

    /// <summary>Receives the files.</summary>
    [Required]
    public string ReportDirectory { get; set; } = "";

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
            catch (IOException) when (attempt < Attempts)
            {
                // Several frameworks of one project can write to one folder at once.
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
        List<string> payloads = [.. Fresh.Select(item => item.GetMetadata("FullPath")).Where(File.Exists)];
        if (payloads.Count > 0)
        {
            File.WriteAllBytes(Kept, File.ReadAllBytes(payloads[0]));
        }

        // It is no source, and a user who keeps generated files should not find it among them.
        payloads.ForEach(File.Delete);
        Fresh = null;
    }

    private void WriteFiles()
    {
        var contents = ReadKeptPayload();
        string directory = ReportDirectory.Replace('\\', Path.DirectorySeparatorChar);
        foreach (string name in FileNames)
        {
            string path = Path.Combine(directory, name);
            if (contents.TryGetValue(name, out string? base64))
            {
                Directory.CreateDirectory(directory);
                File.WriteAllBytes(path, Convert.FromBase64String(base64));
            }
            else if (File.Exists(path))
            {
                File.Delete(path);
            }
        }
    }

    /// <summary>The payload has a comment line for each file: two slashes, its name, and its bytes in Base64.</summary>
    private Dictionary<string, string> ReadKeptPayload()
    {
        var contentByName = new Dictionary<string, string>();
        if (!File.Exists(Kept))
        {
            return contentByName;
        }

        foreach (string line in File.ReadLines(Kept))
        {
            string[] words = line.Split(' ');
            if (words.Length == 3)
            {
                contentByName[words[1]] = words[2];
            }
        }

        return contentByName;
    }
}
