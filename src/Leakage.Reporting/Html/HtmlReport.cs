namespace Leakage.Reporting;

public static class HtmlReport
{
    public static string Write(Report report) => $"<!DOCTYPE html>\n<title>Leakage report</title>\n<p>{MarkdownReport.Summary(report)}</p>\n";
}
