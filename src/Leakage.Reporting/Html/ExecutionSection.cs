namespace Leakage.Reporting;

/// <summary>The list of revealed sums.</summary>
internal static class ExecutionSection
{
    private const int Listed = 500;

    // Three names for each of many rows would otherwise take most of the page's size.
    private const int DetailLength = 50;

    public static void Write(Page page, Report report)
    {
        var executions = report.Executions;
        string[] headings = ["Execution", "Input", "Opens", "Participants", "Basis", "Where"];
        page.OpenSection("executions", "The executions");
        page.Table("Revealed sums", headings, [.. executions.Take(Listed).Select(Cells)], executions.Count);
        page.Note(Excerpts.NoteOnRest(executions.Count, Listed));
        page.CloseSection();
    }

    private static string[] Cells(ExecutionRow row) =>
        [
            Markup.Name(row.Name),
            Markup.Text(row.Input, DetailLength),
            Markup.Text(Openings.Describe(row), 2 * DetailLength),
            row.IsDecidedAtRunTime ? "known at run time" : Numbers.Count(row.Participants),
            Bases.Label(row.Basis),
            Markup.Text(row.Location, DetailLength),
        ];
}
