using Leakage;
using SecretSharing;

namespace MultiYear;

/// <summary>Each year the longest-serving members of a panel leave, and as many join.</summary>
[PrivateInput(
    Distribution.LogNormal,
    Mu = SyntheticSalaries.Mu,
    SigmaSquared = SyntheticSalaries.SigmaSquared,
    Resolution = 10_000
)]
[LossBudget(Percent = 2.5)]
[OverlapRange(0.4, 0.6)]
internal sealed class PanelStudy(Committee committee)
{
#if BAD_OVERLAP
    public const int Replaced = 2;
#else
    public const int Replaced = 12;
#endif
    public const int FirstYear = 2022;
    public const int Years = 4;
    public const int PanelSize = 24;
    public const int Everybody = PanelSize + (Years - 1) * Replaced;

    /// <summary>In the order in which they join.</summary>
    [Participants(Everybody)]
    public required Share[] Members { get; init; }

    public IEnumerable<(int Year, double Average)> Averages()
    {
        for (int year = FirstYear; year < FirstYear + Years; year++)
        {
            var panel = Members.Skip((year - FirstYear) * Replaced).Take(PanelSize).ToList();
            LeakageReport.EnsureParticipants($"PanelStudy.Averages[year={year}]", panel.Count);
            yield return (year, committee.Average(panel));
        }
    }
}
