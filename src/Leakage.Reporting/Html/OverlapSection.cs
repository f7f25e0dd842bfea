namespace Leakage.Reporting;

/// <summary>Which executions share people, and what that costs.</summary>
internal static class OverlapSection
{
    public static void Write(Page page, Report report)
    {
        var curves = report.Curves.ByOverlap;
        if (report.Overlaps.Count == 0 && curves.Count == 0)
        {
            return;
        }

        string introduction =
            "Two results over nearly the same people can be compared, and the difference points at the few who are in only one.";
        if (curves.Count > 0)
        {
            introduction +=
                " Each chart takes two executions alone, and shows what those who stay and those who leave or join would lose at any overlap.";
        }

        page.OpenSection("overlap", "Executions that share people");
        page.Paragraph(introduction);
        page.Add("<div class=\"charts\">");
        page.Add(CurveFigures.Draw(curves));
        if (report.Overlaps.Count > 0)
        {
            new OverlapMatrix(report).Write(page);
        }

        page.Add("</div>");
        page.CloseSection();
    }
}
