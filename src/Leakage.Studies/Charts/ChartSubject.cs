using Leakage.Engine;
using Leakage.Studies.Cohorts;
using Leakage.Studies.Judging;
using Leakage.Studies.Model;

namespace Leakage.Studies.Charts;

/// <summary>Whose loss a chart shows, and under which budget.</summary>
internal sealed record ChartSubject(Quantity Quantity, BudgetModel? Budget)
{
    /// <summary>Null where there is no line to draw.</summary>
    public double? BudgetBits
    {
        get
        {
            double? bits = Budget?.BitsFor(Quantity.Input, Budget.Targets);
            return bits >= 0 ? bits : null;
        }
    }

    public LossCalculator NewCalculator(WorkMeter meter) => new(Budget?.ToAttack() ?? Attack.Default, meter);
}
