using Leakage;
using SecretSharing;

namespace PayGap;

[PrivateInput(
    Distribution.LogNormal,
    Mu = SyntheticSalaries.Mu,
    SigmaSquared = SyntheticSalaries.SigmaSquared,
    Resolution = 10_000
)]
[LossBudget(Percent = 5)]
internal sealed class PayGapStudy(Committee committee)
{
#if BREAK_BUDGET
    public const int LeastWomen = 5;
#else
    public const int LeastWomen = 25;
#endif
    public const int LeastMen = 30;

    [Participants(LeastWomen)]
    public required Share[] Women { get; init; }

    [Participants(LeastMen)]
    public required Share[] Men { get; init; }

    public double WomensAverage()
    {
        LeakageReport.EnsureParticipants("PayGapStudy.WomensAverage", Women.Length);
        return committee.Average(Women);
    }

    public double MensAverage()
    {
        LeakageReport.EnsureParticipants("PayGapStudy.MensAverage", Men.Length);
        return committee.Average(Men);
    }
}
