namespace Leakage.Analyzers.Source;

/// <summary>Numbers the places that findings can stand on, and collects what goes wrong while reading.</summary>
internal sealed class Sites(Compilation compilation)
{
    private readonly Dictionary<Location, int> siteByLocation = [];
    private readonly List<Location> locations = [];
    private readonly List<Finding> findings = [];
    private readonly HashSet<(string Rule, int Site, string Message)> reported = [];

    public IReadOnlyList<Location> Locations => locations;

    public IReadOnlyList<Finding> Findings => findings;

    /// <summary><see cref="Finding.NoSite"/> outside this project, whose references an IDE also shows as source.</summary>
    public int Of(SyntaxNode? node)
    {
        if (node is null || !compilation.ContainsSyntaxTree(node.SyntaxTree))
        {
            return Finding.NoSite;
        }

        var location = node.GetLocation();
        if (!siteByLocation.TryGetValue(location, out int site))
        {
            site = locations.Count;
            siteByLocation[location] = site;
            locations.Add(location);
        }

        return site;
    }

    /// <summary>Once for each place and rule. Findings without a place are told apart by their messages.</summary>
    public void Report(Finding finding)
    {
        string distinction = finding.Site == Finding.NoSite ? finding.Message : "";
        if (reported.Add((finding.Rule, finding.Site, distinction)))
        {
            findings.Add(finding);
        }
    }

    /// <summary>Null if <paramref name="read"/> is refused, which is then reported at <paramref name="site"/>.</summary>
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
