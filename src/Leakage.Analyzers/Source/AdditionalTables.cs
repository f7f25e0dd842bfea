using Leakage.Tables;

namespace Leakage.Analyzers.Source;

/// <summary>Finds and reads the CSV files among a compilation's additional files.</summary>
internal sealed class AdditionalTables(
    IReadOnlyList<AdditionalText> texts,
    string projectDirectory,
    CancellationToken cancellation
)
{
    /// <summary>Outlives the compilation, so that an edit of the code does not read a roster again.</summary>
    private static readonly BoundedCache<(string Path, string Checksum), DataFile> ParsedFiles = new(16);

    private readonly Dictionary<string, (DataFile File, int CodePage)> openedByPath = [];

    /// <param name="name">The file's name or path.</param>
    /// <param name="codePage">What to read it in if it is not Unicode; null for the default.</param>
    public DataFile Open(string name, int? codePage)
    {
        var text = Find(name);
        int wanted = codePage ?? FileText.DefaultCodePage;
        if (!openedByPath.TryGetValue(text.Path, out var opened))
        {
            opened = (Read(text, Words.FileName(name), wanted), wanted);
            openedByPath[text.Path] = opened;
        }

        if (opened.CodePage != wanted)
        {
            throw RefusalException.Invalid(
                $"Another attribute reads {Words.FileName(name)} with a different CodePage. Give both the same."
            );
        }

        return opened.File;
    }

    /// <summary>With forward slashes, a leading one included, and without "." and "..".</summary>
    private static string NormalPath(string path)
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

    private static RefusalException BadFile(string message) => new(RuleIds.BadFile, message);

    private DataFile Read(AdditionalText file, string shownName, int codePage)
    {
        var encoding = FileText.EncodingOf(codePage);
        var text = file.GetText(cancellation);
        if (text is null)
        {
            throw BadFile(
                $"{shownName} is listed in AdditionalFiles but cannot be read. Check that it exists and is a text file."
            );
        }

        string checksum = Convert.ToBase64String([.. text.GetChecksum(), .. BitConverter.GetBytes(codePage)]);
        ParsedFiles.Forget(key => key.Path == file.Path && key.Checksum != checksum);
        try
        {
            DataFile Parse() =>
                new(file.Path, checksum, Table.Read(FileText.Of(file.Path, text, encoding), cancellation));
            return ParsedFiles.Get((file.Path, checksum), Parse, cancellation);
        }
        catch (TableException cause)
        {
            throw DataFile.Refusal(shownName, cause);
        }
    }

    private AdditionalText Find(string name)
    {
        var matches = BestMatches(name);
        if (matches.Count == 1)
        {
            return matches[0];
        }

        // An absolute path would tell of the machine, and messages end up in reports.
        bool isAbsolute = name.StartsWith("/", StringComparison.Ordinal) || name.Contains(':');
        string shown = isAbsolute ? Words.FileName(name) : name;
        if (matches.Count > 1)
        {
            throw BadFile(
                $"{Words.Count(matches.Count)} additional files are called {shown}. Give its path from the project's folder."
            );
        }

        var csvNames = texts
            .Select(text => Words.FileName(text.Path))
            .Where(other => other.EndsWith(".csv", StringComparison.OrdinalIgnoreCase));
        throw BadFile(
            $"{shown} is not among the project's additional files. "
                + $"Add <AdditionalFiles Include=\"{shown}\" /> to an ItemGroup in the project file."
                + Words.Suggestion(Words.FileName(name), [.. csvNames])
        );
    }

    /// <summary>By the path from the project's folder; failing that by the end of the path; failing that in any case.</summary>
    private List<AdditionalText> BestMatches(string name)
    {
        string wholePath = NormalPath(projectDirectory + "/" + name);
        var matches = FilesWhere(path => path == wholePath);
        if (matches.Count > 0)
        {
            return matches;
        }

        string ending = NormalPath(name);
        matches = FilesWhere(path => path.EndsWith(ending, StringComparison.Ordinal));
        return matches.Count > 0
            ? matches
            : FilesWhere(path => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>A file that is listed twice counts once.</summary>
    private List<AdditionalText> FilesWhere(Func<string, bool> matchesPath) =>
        [
            .. texts
                .GroupBy(text => NormalPath(text.Path))
                .Where(same => matchesPath(same.Key))
                .Select(same => same.First()),
        ];
}
