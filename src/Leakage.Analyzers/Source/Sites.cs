namespace Leakage.Analyzers.Source;

/// <summary>Numbers the places that findings can stand on, and collects what goes wrong while reading.</summary>
internal sealed class Sites(Compilation compilation)
{
    private readonly Dictionary<Location, int> numbers = [];
    private readonly List<Location> locations = [];
    private readonly List<Finding> findings = [];
    private readonly HashSet<(string, int, string)> reported = [];

    public IReadOnlyList<Location> Locations => locations;

    public IReadOnlyList<Finding> Findings => findings;

    /// <summary>-1 outside this project, whose references an IDE also shows as source.</summary>
    public int Of(SyntaxNode? node)
    {
        if (node is null || !compilation.ContainsSyntaxTree(node.SyntaxTree))
        {
            return -1;
        }

        var location = node.GetLocation();
        if (!numbers.TryGetValue(location, out int site))
        {
            numbers[location] = site = locations.Count;
            locations.Add(location);
        }

        return site;
    }

    /// <summary>Once for each place and rule.</summary>
    public void Report(Finding finding)
    {
        if (reported.Add((finding.Rule, finding.Site, finding.Site < 0 ? finding.Message : "")))
        {
            findings.Add(finding);
        }
    }

    /// <summary>Null if it is refused, which is then reported at <paramref name="site"/>.</summary>
    public T? Try<T>(int site, Func<T> read)
        where T : class?
    {
        try
        {
            return read();
        }
        catch (RefusalException refusal)
        {
            if (refusal.Rule is { } rule)
            {
                Report(new Finding(rule, site, refusal.Message));
            }

            return null;
        }
    }
}
