namespace Leakage.Reporting;

/// <summary>A table of how many people each two executions share. Columns are numbered, since names would not fit.</summary>
internal sealed class OverlapMatrix
{
    // As many columns as fit on a phone.
    private const int MostExecutions = 10;
    private const int MostBesideChart = 4;

    private readonly Report report;
    private readonly List<string> names;
    private readonly Dictionary<(string, string), OverlapRow> overlaps = [];

    public OverlapMatrix(Report report)
    {
        this.report = report;
        names = Excerpts.ForMatrix(report, MostExecutions).ConvertAll(execution => execution.Name);
        foreach (OverlapRow overlap in report.Overlaps)
        {
            overlaps[(overlap.First, overlap.Second)] = overlap;
            overlaps[(overlap.Second, overlap.First)] = overlap;
        }
    }

    private IEnumerable<int> Indices => Enumerable.Range(0, names.Count);

    public void Write(Page page)
    {
        string style = names.Count > MostBesideChart ? "overlaps wide" : "overlaps";
        page.Add($"<figure class=\"{style}\"><figcaption><h3>Overlap matrix</h3>");
        page.Note(Caption());

        string numbers = Markup.Each(Indices, column => $"<th scope=\"col\">{Numbers.Count(column + 1)}</th>");
        page.Add($"</figcaption><table class=\"matrix\"><tr><td class=\"corner\"></td>{numbers}</tr>");
        foreach (int row in Indices)
        {
            string cells = Markup.Each(Indices, column => Cell(row, column));
            page.Add($"<tr><th scope=\"row\">{Markup.Name(names[row])} {Numbers.Count(row + 1)}</th>{cells}</tr>");
        }

        string key = Markup.Each(names, name => $"<li>{Markup.Name(name)}</li>");
        page.Add($"</table><ol class=\"key\">{key}</ol></figure>");
    }

    // Nearly all and nearly none are the cases that matter, so neither is rounded away.
    private static string Rounded(double percent) =>
        percent switch
        {
            > 99 and < 100 => "&gt;99",
            < 1 => "&lt;1",
            _ => Numbers.Shown(Math.Round(percent)),
        };

    private static string Shade(double percent) =>
        percent switch
        {
            >= 75 => "shade4",
            >= 50 => "shade3",
            >= 25 => "shade2",
            _ => "shade1",
        };

    private string Cell(int row, int column)
    {
        if (row == column)
        {
            return "<td class=\"self\">–</td>";
        }

        if (!overlaps.TryGetValue((names[row], names[column]), out var overlap))
        {
            return report.OmittedOverlaps > 0 ? "<td>?</td>" : "<td>0</td>";
        }

        double percent = overlap.Fraction * 100;
        return $"<td class=\"{Shade(percent)}\" title=\"{Numbers.People(overlap.Shared)}\">{Rounded(percent)}</td>";
    }

    private string Caption()
    {
        string caption = "The people that two executions share, as a percentage of the larger one.";
        if (names.Count < report.Executions.Count)
        {
            string shown = $"{Numbers.Count(names.Count)} of {Numbers.Executions(report.Executions.Count)}";
            string pairs = Numbers.Count(report.Overlaps.Count + report.OmittedOverlaps, "pair shares", "pairs share");
            caption += $" It shows {shown}, chosen for the worst-off cohort and the greatest overlaps.";
            caption += $" In all, {pairs} people.";
        }

        if (report.OmittedOverlaps > 0 && Indices.Any(HasUnlistedPair))
        {
            string least = Numbers.Percent(report.Overlaps.Min(overlap => overlap.Fraction) * 100);
            caption += $" A question mark is a pair that is not listed: it shares at most {least}, and perhaps nobody.";
        }

        return caption;
    }

    private bool HasUnlistedPair(int row) =>
        Indices.Any(column => column != row && !overlaps.ContainsKey((names[row], names[column])));
}
