using Leakage.Reporting;
using Leakage.Runtime.History;
using Leakage.Studies.Assessing;
using Leakage.Studies.Common;
using Leakage.Studies.Model;

namespace Leakage.Runtime.Reports;

/// <summary>A ledger at one moment. Each of its designs is assessed as a study, and their rows make one report.</summary>
internal sealed class Snapshot
{
    private const string Title = "the ledger";

    /// <summary>As the report's schema allows, of results and of overlaps.</summary>
    private const int MaxRows = 1_000;

    private readonly List<ExecutionRow> executions = [];
    private readonly Dictionary<long, string> nameBySequence = [];
    private readonly List<DesignStudy> studies = [];

    /// <param name="histories">One for each quantity.</param>
    /// <param name="otherTerms">The policies to use in place of the recorded ones, by quantity.</param>
    /// <param name="cancellation">Stops the copying.</param>
    public Snapshot(
        List<QuantityHistory> histories,
        Dictionary<string, PolicyTerms> otherTerms,
        CancellationToken cancellation
    )
    {
        ListReleases(histories);
        foreach (var history in histories)
        {
            var terms = otherTerms.GetValueOrDefault(history.Name) ?? history.Terms!;
            studies.Add(
                new DesignStudy(history.ByPerson, history.Name, terms, isByVersion: false, NameOf, cancellation)
            );
            if (history.HasTwoDesigns)
            {
                string quantity = $"{history.Name}, each version by itself";
                studies.Add(
                    new DesignStudy(history.ByVersion!, quantity, terms, isByVersion: true, NameOf, cancellation)
                );
            }
        }
    }

    public Report ToReport(CancellationToken cancellation)
    {
        var parts = studies.ConvertAll(study => new Part(study, study.Assess(cancellation)));
        var byPerson = parts.FindAll(part => !part.Study.IsByVersion);
        var overlaps = byPerson
            .SelectMany(part => part.Assessment.Overlaps)
            .OrderByDescending(row => row.Fraction)
            .ToList();
        var results = parts.SelectMany(part => part.Assessment.Results).OrderByDescending(Severity).ToList();
        var worst = parts.Find(part => part.Assessment.Results.Count > 0 && part.Assessment.Results[0] == results[0]);
        return new Report(
            Title,
            parts.Select(part => part.Assessment.Verdict).DefaultIfEmpty(Verdict.Pass).Max(),
            executions,
            [.. overlaps.Take(MaxRows)],
            byPerson.Sum(part => part.Assessment.OmittedOverlaps) + Math.Max(0, overlaps.Count - MaxRows),
            [.. results.Take(MaxRows)],
            parts.Sum(part => part.Assessment.OmittedResults) + Math.Max(0, results.Count - MaxRows),
            Findings: [.. parts.SelectMany(part => part.Findings(areGaps: false))],
            NotAnalysed: [.. parts.SelectMany(part => part.Findings(areGaps: true))],
            ExactCounts: [],
            worst?.Assessment.Curves.Draw(cancellation) ?? Curves.None
        );
    }

    /// <summary>The share of the budget is rounded, so that the rows of one assessment keep their order.</summary>
    private static (bool, Verdict, double) Severity(ResultRow row)
    {
        double budget = row.BudgetBits > 0 ? row.BudgetBits.Value : 1;
        return (row.Disclosed, row.Verdict, Math.Round(Math.Log(row.LossBits / budget), 6));
    }

    private string NameOf(Release release) => nameBySequence[release.Sequence];

    /// <summary>In the order of recording. A name that is taken gets the release's number.</summary>
    private void ListReleases(List<QuantityHistory> histories)
    {
        var taken = new HashSet<string>(StringComparer.Ordinal);
        var all = histories.SelectMany(history =>
            history.Releases.Select(release => (Quantity: history.Name, Release: release))
        );
        foreach (var (quantity, release) in all.OrderBy(entry => entry.Release.Sequence))
        {
            string name = release.Name;
            while (!taken.Add(name))
            {
                name += $"#{Words.Count(release.Sequence)}";
            }

            nameBySequence[release.Sequence] = name;
            executions.Add(
                new ExecutionRow(name, quantity, release.People, DesignStudy.PlaceOf(release))
                {
                    Basis = Basis.Ledger,
                    Reveals = release.Reveals.Label(),
                }
            );
        }
    }

    private sealed record Part(DesignStudy Study, Assessment Assessment)
    {
        public IEnumerable<FindingRow> Findings(bool areGaps) =>
            Assessment.Findings.Where(finding => finding.IsGap == areGaps).Select(Study.RowOf);
    }
}
