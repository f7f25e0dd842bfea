using System.Text;

namespace Leakage.Build;

/// <summary>
/// A folder that several projects and frameworks may share. A single owner's reports stand in the folder itself. Several
/// owners get a subfolder each, and the folder itself then holds reports only while all of theirs are the same.
/// </summary>
internal sealed class ReportFolder(string root)
{
    /// <summary>Has a line for each owner: its subfolder, framework and project. Holding it open locks the folder.</summary>
    private readonly string listPath = Path.Combine(root, ".leakage", "owners.txt");

    /// <param name="owner">Whose reports these are.</param>
    /// <param name="frameworks">All that the owner's project is built for.</param>
    /// <param name="reports">What replaces the owner's earlier reports.</param>
    /// <exception cref="IOException">Another build is writing to the folder, or it cannot be written.</exception>
    public void Store(ReportOwner owner, string[] frameworks, Reports reports)
    {
        if (reports.IsEmpty && !File.Exists(listPath))
        {
            reports.WriteTo(root);
            return;
        }

        Directory.CreateDirectory(Path.GetDirectoryName(listPath));
        using var list = new FileStream(listPath, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        var before = ReadPlaces(list);
        var after = before.FindAll(place => place.Owner == owner || IsStillBuilt(place.Owner, owner, frameworks));
        if (!after.Exists(place => place.Owner == owner))
        {
            after.Add(new Place(owner, FreeName(owner, after)));
        }

        var contents = after.ConvertAll(place =>
            place.Owner == owner ? reports : Reports.ReadFrom(PathOf(place, before))
        );
        foreach (var left in before.Where(place => before.Count > 1 && (after.Count == 1 || !after.Contains(place))))
        {
            RemoveSubfolder(left);
        }

        WriteReports(after, contents);
        WritePlaces(list, after);
    }

    private static List<Place> ReadPlaces(FileStream list)
    {
        using var reader = new StreamReader(list, Encoding.UTF8, true, bufferSize: 1024, leaveOpen: true);
        var lines = reader.ReadToEnd().Split('\n').Select(line => line.TrimEnd('\r').Split('\t'));
        var wellFormed = lines.Where(fields => fields.Length == 3 && IsPlainName(fields[0]));
        return [.. wellFormed.Select(fields => new Place(new ReportOwner(fields[2], fields[1]), fields[0]))];
    }

    private static bool IsPlainName(string name) => name.Trim('.').Length > 0 && name == Path.GetFileName(name);

    private static void WritePlaces(FileStream list, List<Place> places)
    {
        var lines = places.Select(place => $"{place.Subfolder}\t{place.Owner.Framework}\t{place.Owner.Project}\n");
        byte[] bytes = Encoding.UTF8.GetBytes(string.Concat(lines));
        list.SetLength(0);
        list.Write(bytes, 0, bytes.Length);
    }

    /// <summary>Projects in different folders can have one name.</summary>
    private static string FreeName(ReportOwner owner, List<Place> places)
    {
        var taken = new HashSet<string>(places.Select(place => place.Subfolder), StringComparer.OrdinalIgnoreCase);
        string name = owner.Name;
        for (int number = 2; taken.Contains(name); number++)
        {
            name = FormattableString.Invariant($"{owner.Name}-{number}");
        }

        return name;
    }

    /// <summary>False once its project is gone, or no longer has its framework.</summary>
    private bool IsStillBuilt(ReportOwner other, ReportOwner current, string[] frameworks)
    {
        if (other.Project == current.Project)
        {
            return current.Framework.Length > 0 && frameworks.Contains(other.Framework);
        }

        return File.Exists(Path.GetFullPath(Path.Combine(root, other.Project)));
    }

    private string PathOf(Place place, List<Place> all) => all.Count == 1 ? root : Path.Combine(root, place.Subfolder);

    private void RemoveSubfolder(Place place)
    {
        string path = Path.Combine(root, place.Subfolder);
        new Reports().WriteTo(path);
        if (Directory.Exists(path) && !Directory.EnumerateFileSystemEntries(path).Any())
        {
            Directory.Delete(path);
        }
    }

    private void WriteReports(List<Place> places, List<Reports> contents)
    {
        for (int index = 0; index < places.Count; index++)
        {
            contents[index].WriteTo(PathOf(places[index], places));
        }

        if (places.Count > 1)
        {
            var common = contents.TrueForAll(contents[0].IsSameAs) ? contents[0] : new Reports();
            common.WriteTo(root);
        }
    }

    private sealed record Place(ReportOwner Owner, string Subfolder);
}
