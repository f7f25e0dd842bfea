using Leakage;
using SecretSharing;

namespace CityTables;

/// <summary>Publishes the average salary by sex, race and job for two years, with totals. Small cells are withheld.</summary>
[LossBudget(Percent = 5)]
internal sealed class CityStudy(Committee committee)
{
    private const int SmallestCell = 20;

    [Participants("staff", Roster = "headcounts.csv", CountColumn = "count")]
    public required IReadOnlyList<Employee> Staff { get; init; }

    public IEnumerable<(string Cell, double Average)> Tables()
    {
        foreach (int year in new[] { 2024, 2025 })
        {
            var employed = Staff.Where(e => e.FirstYear <= year && e.LastYear >= year);
            var published = employed.GroupBy(e => (e.Sex, e.Race, e.Job)).Where(cell => cell.Count() >= SmallestCell);
            foreach (var cell in published)
            {
                LeakageReport.EnsureParticipants(
                    $"CityStudy.Tables[year={year}, sex={cell.Key.Sex}, race={cell.Key.Race}, job={cell.Key.Job}]",
                    cell.Count()
                );
                yield return ($"{year} {cell.Key}", committee.Average(cell.Select(e => e.Salary)));
            }

#if FULL_TOTALS
            var totalled = employed;
#else
            var totalled = published.SelectMany(cell => cell);
#endif
            foreach (var total in totalled.GroupBy(e => (e.Sex, e.Job)))
            {
                yield return ($"{year} {total.Key}", committee.Average(total.Select(e => e.Salary)));
            }

            foreach (var total in totalled.GroupBy(e => e.Sex))
            {
                yield return ($"{year} all {total.Key}", committee.Average(total.Select(e => e.Salary)));
            }
        }
    }
}
