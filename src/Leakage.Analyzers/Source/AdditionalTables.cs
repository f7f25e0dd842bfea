using Leakage.Tables;

namespace Leakage.Analyzers.Source;

/// <summary>Finds and reads the CSV files among a compilation's additional files.</summary>
internal sealed class AdditionalTables(
    IReadOnlyList<AdditionalText> texts,
    string projectDirectory,
    CancellationToken cancellation
)
{
    private static readonly BoundedCache<(string Path, string Checksum), DataFile> Kept = new(16);

    private readonly Dictionary<string, DataFile> opened = [];

    public DataFile Open(string name)
    {
        var file = Find(name);
        if (!opened.TryGetValue(file.Path, out var data))
        {
            var text = file.GetText(cancellation)
                ?? throw new RefusalException(
                    RuleIds.BadFile,
                    $"{Words.FileName(name)} is listed in AdditionalFiles but cannot be read. Check that it exists and is a text file."
                );
            string checksum = Convert.ToBase64String([.. text.GetChecksum()]);
            Kept.Forget(key => key.Path == file.Path && key.Checksum != checksum);
            try
            {
                opened[file.Path] = data = Kept.Get(
                    (file.Path, checksum),
                    () => new DataFile(file.Path, checksum, Table.Read(text.ToString(), cancellation)),
                    cancellation
                );
            }
            catch (TableException cause)
            {
                throw DataFile.Refusal(Words.FileName(name), cause);
            }
        }

        return data;
    }

    private static string Normal(string path)
    {
        var parts = new List<string>();
        foreach (string part in path.Split('/', '\\').Where(part => part is not ("" or ".")))
        {
            if (part != "..")
            {
                parts.Add(part);
            }
            else if (parts.Count > 0)
            {
                parts.RemoveAt(parts.Count - 1);
            }
        }

        return "/" + string.Join("/", parts);
    }

    private AdditionalText Find(string name)
    {
        string whole = Normal(projectDirectory + "/" + name),
            end = Normal(name);
        Func<string, bool>[] tests =
        [
            path => path == whole,
            path => path.EndsWith(end, StringComparison.Ordinal),
            path => path.EndsWith(end, StringComparison.OrdinalIgnoreCase),
        ];
        var matches = tests
            .Select(test => texts.Where(text => test(Normal(text.Path))).GroupBy(text => Normal(text.Path)).ToList())
            .FirstOrDefault(found => found.Count > 0);
        string shown =
            name.StartsWith("/", StringComparison.Ordinal) || name.Contains(':') ? Words.FileName(name) : name;
        return matches switch
        {
            [var only] => only.First(),
            null => throw new RefusalException(
                RuleIds.BadFile,
                $"{shown} is not among the project's additional files. Add <AdditionalFiles Include=\"{shown}\" /> to an ItemGroup in the project file."
                    + Words.Suggestion(
                        Words.FileName(name),
                        [
                            .. texts
                                .Select(text => Words.FileName(text.Path))
                                .Where(other => other.EndsWith(".csv", StringComparison.OrdinalIgnoreCase)),
                        ]
                    )
            ),
            _ => throw new RefusalException(
                RuleIds.BadFile,
                $"{Words.Count(matches.Count)} additional files are called {shown}. Give its path from the project's folder."
            ),
        };
    }
}
