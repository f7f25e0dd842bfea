using Leakage.Reporting;

namespace Leakage.Runtime;

/// <summary>The three report files, for everything that a ledger has on record. They hold no id and no value.</summary>
public sealed class LedgerReport
{
    internal LedgerReport(Report report)
    {
        IsWithinBudget = report.Verdict == Verdict.Pass;
        Json = JsonReport.Write(report);
        Markdown = MarkdownReport.Write(report);
        Html = HtmlReport.Write(report);
    }

    /// <summary>Whether everybody on record is proven to be within every budget.</summary>
    public bool IsWithinBudget { get; }

    /// <summary>The text of report.json.</summary>
    public string Json { get; }

    /// <summary>The text of report.md.</summary>
    public string Markdown { get; }

    /// <summary>The text of report.html, which needs no other file.</summary>
    public string Html { get; }

    /// <summary>Writes report.json, report.md and report.html.</summary>
    /// <param name="folder">It is made if it is missing.</param>
    /// <param name="cancellationToken">Stops the writing.</param>
    public async Task SaveAsync(string folder, CancellationToken cancellationToken = default)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(folder);
        Directory.CreateDirectory(folder);
        await File.WriteAllTextAsync(Path.Combine(folder, "report.json"), Json, cancellationToken)
            .ConfigureAwait(false);
        await File.WriteAllTextAsync(Path.Combine(folder, "report.md"), Markdown, cancellationToken)
            .ConfigureAwait(false);
        await File.WriteAllTextAsync(Path.Combine(folder, "report.html"), Html, cancellationToken)
            .ConfigureAwait(false);
    }
}
