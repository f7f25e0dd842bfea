namespace Leakage.Build;

/// <summary>The report files of one compilation. There are none after a build that stopped before the analysis.</summary>
internal sealed class Reports
{
    private static readonly string[] FileNames = ["report.json", "report.md", "report.html"];

    private readonly Dictionary<string, byte[]> contentByName = [];

    public bool IsEmpty => contentByName.Count == 0;

    public static Reports ReadFrom(string directory)
    {
        var reports = new Reports();
        foreach (string name in FileNames)
        {
            string path = Path.Combine(directory, name);
            if (File.Exists(path))
            {
                reports.Add(name, File.ReadAllBytes(path));
            }
        }

        return reports;
    }

    public void Add(string name, byte[] content) => contentByName[name] = content;

    public bool IsSameAs(Reports other) => FileNames.All(name => Content(name).SequenceEqual(other.Content(name)));

    /// <summary>Also deletes the files that these reports do not have.</summary>
    public void WriteTo(string directory)
    {
        foreach (string name in FileNames)
        {
            string path = Path.Combine(directory, name);
            if (contentByName.TryGetValue(name, out byte[]? content))
            {
                Directory.CreateDirectory(directory);
                File.WriteAllBytes(path, content);
            }
            else if (File.Exists(path))
            {
                File.Delete(path);
            }
        }
    }

    private byte[] Content(string name) => contentByName.TryGetValue(name, out byte[]? content) ? content : [];
}
