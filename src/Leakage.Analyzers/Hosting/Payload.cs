using System.Text;
using Leakage.Reporting;
using Leakage.Studies.Assessing;

namespace Leakage.Analyzers.Hosting;

/// <summary>The reports as one text for the build task, which turns each line "name base64" into a file.</summary>
internal static class Payload
{
    /// <summary>The first line for a project with attributes in its own source.</summary>
    private const string Annotated = "annotated";

    public static string Write(ProjectReading reading, IReadOnlyList<string> places, CancellationToken cancellation)
    {
        var assessment = Assessor.Assess(reading.Study, cancellation);
        var report = ProjectReport.Create(
            reading,
            assessment,
            site => places[site],
            DrawCurves(assessment, cancellation)
        );
        string[] lines =
        [
            reading.IsAnnotated ? Annotated : "",
            FileLine("report.json", JsonReport.Write(report)),
            FileLine("report.md", MarkdownReport.Write(report)),
            FileLine("report.html", HtmlReport.Write(report)),
        ];
        return string.Join("\n", lines) + "\n";
    }

    private static string FileLine(string name, string content) =>
        $"{name} {Convert.ToBase64String(Encoding.UTF8.GetBytes(content))}";

    /// <summary>A study that meets a limit at another size still has its verdict, so it only goes without charts.</summary>
    private static Curves DrawCurves(Assessment assessment, CancellationToken cancellation)
    {
        try
        {
            return assessment.Curves.Draw(cancellation);
        }
        catch (NotSupportedException)
        {
            return Curves.None;
        }
    }
}
