namespace Leakage.Reporting;

/// <summary>The curves of single executions, with the words that say how to read them.</summary>
internal static class CurveSections
{
    public static void WriteBySize(Page page, Report report)
    {
        if (report.Curves.BySize.Count == 0)
        {
            return;
        }

        page.OpenSection("size", "Would more participants help?");
        page.Paragraph(
            "The more people there are in a sum, the less it says about each. Each chart takes one execution alone; "
                + "executions that share people can reveal more together, so a point below the budget here is not yet a pass."
        );
        page.Add($"<div class=\"charts\">\n{CurveFigures.Draw(report.Curves.BySize)}\n</div>");
        page.CloseSection();
    }

    public static void WriteByValue(Page page, Report report)
    {
        if (report.Curves.ByValue.Count == 0)
        {
            return;
        }

        page.OpenSection("value", "Does a person's own value matter?");
        page.Paragraph(
            "Some values are harder to hide than others. Each dot shows how much stays unknown after one execution about a person who has that value "
                + "(the target's weighted average entropy, or twae). Here higher is safer."
        );
        page.Add($"<div class=\"charts\">\n{CurveFigures.Draw(report.Curves.ByValue)}\n</div>");
        page.CloseSection();
    }
}
