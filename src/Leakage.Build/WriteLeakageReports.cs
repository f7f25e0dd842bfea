using Microsoft.Build.Framework;

namespace Leakage.Build;

/// <summary>Turns the generator's payload into report files. An old report never outlives the code that it describes.</summary>
public sealed class WriteLeakageReports : Microsoft.Build.Utilities.Task
{
    private const int Attempts = 20;

    private static readonly string[] Names = ["report.json", "report.md", "report.html"];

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
                Collect();
                Publish();
                return true;
            }
            catch (IOException) when (attempt < Attempts)
            {
                // Several frameworks of one project can write to one folder at once.
                Thread.Sleep(50);
            }
            catch (Exception failure)
                when (failure
                        is IOException
                            or UnauthorizedAccessException
                            or FormatException
                            or ArgumentException
                            or NotSupportedException
                )
            {
                Log.LogError(
                    null,
                    "LEAK101",
                    null,
                    null,
                    0,
                    0,
                    0,
                    0,
                    "The leakage report cannot be written to '{0}': {1}",
                    ReportDirectory,
                    failure.Message
                );
                return false;
            }
        }
    }

    private void Collect()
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

    private void Publish()
    {
        var contents = (File.Exists(Kept) ? File.ReadAllLines(Kept) : [])
            .Select(line => line.Split(' '))
            .Where(parts => parts.Length == 3)
            .ToLookup(parts => parts[1], parts => parts[2]);
        string directory = ReportDirectory.Replace('\\', Path.DirectorySeparatorChar);
        foreach (string name in Names)
        {
            string path = Path.Combine(directory, name);
            if (contents[name].FirstOrDefault() is { } content)
            {
                Directory.CreateDirectory(directory);
                File.WriteAllBytes(path, Convert.FromBase64String(content));
            }
            else if (File.Exists(path))
            {
                File.Delete(path);
            }
        }
    }
}
