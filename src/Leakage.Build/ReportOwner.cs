namespace Leakage.Build;

/// <summary>A compilation that writes to a report folder.</summary>
/// <param name="Project">The project file, from the folder, so that a checkout can be moved.</param>
/// <param name="Framework">Empty unless the project has several.</param>
internal sealed record ReportOwner(string Project, string Framework)
{
    private static readonly char[] Separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];

    /// <summary>Such as "Payroll" or "Payroll.net8.0".</summary>
    public string Name => Path.GetFileNameWithoutExtension(Project) + (Framework.Length == 0 ? "" : "." + Framework);

    public static ReportOwner Of(string folder, string project, string framework) =>
        new(RelativePath(folder, project), framework);

    /// <summary>.NET Standard 2.0 has no Path.GetRelativePath.</summary>
    private static string RelativePath(string folder, string file)
    {
        if (Path.GetPathRoot(folder) != Path.GetPathRoot(file))
        {
            return file;
        }

        string[] from = folder.Split(Separators, StringSplitOptions.RemoveEmptyEntries);
        string[] to = file.Split(Separators, StringSplitOptions.RemoveEmptyEntries);
        int shared = from.Zip(to, string.Equals).TakeWhile(isSame => isSame).Count();
        return string.Join("/", Enumerable.Repeat("..", from.Length - shared).Concat(to.Skip(shared)));
    }
}
