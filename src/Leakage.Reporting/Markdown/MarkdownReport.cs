namespace Leakage.Reporting;

public static class MarkdownReport
{
    public static string Write(Report report) => Summary(report) + "\n";

    public static string Summary(Report report) => $"Verdict: {JsonValue.Of(report.Verdict)}.";
}
