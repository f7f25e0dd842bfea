namespace Leakage.Reporting;

/// <summary>Collects blocks of Markdown, which empty lines set apart.</summary>
internal sealed class MarkdownDocument
{
    private readonly List<string> blocks = [];

    public void Add(string? block)
    {
        if (block is not null)
        {
            blocks.Add(block);
        }
    }

    /// <summary>A list or a table.</summary>
    public void AddLines(IEnumerable<string> lines) => Add(string.Join("\n", lines));

    public override string ToString() => string.Join("\n\n", blocks) + "\n";
}
