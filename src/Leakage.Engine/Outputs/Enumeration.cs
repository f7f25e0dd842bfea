using System.Numerics;
using Leakage.Engine.Numerics;
using Table = System.Collections.Generic.Dictionary<Leakage.Engine.Outputs.Fingerprint, double>;

namespace Leakage.Engine.Outputs;

/// <summary>
/// The exact loss in a small discrete design without noise, whose variances and histograms each give everybody the same
/// weight. It lists every vector of outputs that can occur, adding one person at a time.
/// </summary>
internal sealed class Enumeration
{
    private const double MaxValues = 5_000;
    private const int MaxPeople = 400;
    private const int MaxOutcomes = 500_000;

    /// <summary>For one cohort's loss, in dictionary accesses.</summary>
    private const double MaxWork = 1.2e7;

    /// <summary>Rarer outcomes are dropped. The work limit keeps their total far below <see cref="ErrorBits"/>.</summary>
    private const double Negligible = 1e-17;
    private const double ErrorBits = 1e-8;

    private readonly OutputDesign design;
    private readonly WorkMeter meter;
    private readonly Dictionary<(int Execution, BigInteger Part), int> coordinates = [];

    /// <summary>For each cohort, what each of a member's values adds to the outputs.</summary>
    private readonly (Fingerprint Step, double Mass)[][] steps;

    private double workLeft;

    private Enumeration(OutputDesign design, WorkMeter meter)
    {
        this.design = design;
        this.meter = meter;
        steps = Array.ConvertAll(design.Cohorts, StepsOf);
    }

    /// <summary>Null for a design that is plainly too large.</summary>
    public static Enumeration? For(OutputDesign design, WorkMeter meter)
    {
        bool isSmall =
            design.IsDiscrete
            && design.Cohorts.Sum(cohort => cohort.Size) <= MaxPeople
            && design.Cohorts.Sum(cohort => cohort.Input.Law!.SupportSize) <= MaxValues;
        return isSmall ? new Enumeration(design, meter) : null;
    }

    /// <summary>Null where the outcomes are too many.</summary>
    public LossEstimate? LossOf(int cohort, long targets, LossMetric metric)
    {
        workLeft = MaxWork;
        Table? rest = new() { [default] = 1 };
        long peopleLeft = design.Cohorts.Sum(other => other.Size);
        for (int other = 0; other < steps.Length; other++)
        {
            long spectators = design.Cohorts[other].Size - (other == cohort ? targets : 0);
            for (long person = 0; person < spectators && rest is not null; person++)
            {
                // Outcomes only multiply, so work that is bound to run out is not begun.
                bool isHopeless = 2.0 * rest.Count * peopleLeft-- > workLeft;
                rest = isHopeless ? null : WithOneMore(rest, steps[other], keepsBestOnly: false);
            }
        }

        // Under min-entropy the table holds, for each outcome, the mass of its best guess over that of the prior's.
        bool guesses = metric == LossMetric.MinEntropy;
        double unit = guesses ? steps[cohort].Max(step => step.Mass) : 1;
        var targetSteps = Array.ConvertAll(steps[cohort], step => (step.Step, step.Mass / unit));
        var all = rest;
        for (long target = 0; target < targets && all is not null; target++)
        {
            all = WithOneMore(all, targetSteps, keepsBestOnly: guesses);
        }

        if (all is null)
        {
            return null;
        }

        double nats = guesses ? Math.Log(all.Values.Sum()) : EntropyOf(all) - EntropyOf(rest!);
        return Estimates.FromNats(nats, ErrorBits, LossMethod.Grid);
    }

    private static double EntropyOf(Table table) => table.Values.Sum(Elementary.EntropyTerm);

    private Table? WithOneMore(Table table, (Fingerprint Step, double Mass)[] person, bool keepsBestOnly)
    {
        var next = new Table(2 * table.Count);
        foreach (var outcome in table)
        {
            meter.Spend(person.Length);
            foreach (var (step, mass) in person)
            {
                double joint = outcome.Value * mass;
                if (joint >= Negligible)
                {
                    var sum = outcome.Key + step;
                    next.TryGetValue(sum, out double known);
                    next[sum] = keepsBestOnly ? Math.Max(known, joint) : known + joint;
                    workLeft--;
                }
            }

            if (workLeft < 0 || next.Count > MaxOutcomes)
            {
                return null;
            }
        }

        return next;
    }

    private (Fingerprint Step, double Mass)[] StepsOf(SparseCohort cohort)
    {
        var offset = new BigInteger(cohort.Input.Offset);
        var scale = new BigInteger(cohort.Input.Scale);
        return
        [
            .. cohort.Input.Law!.Masses().Select(point => (StepOf(cohort, offset + scale * point.Value), point.Mass)),
        ];
    }

    private Fingerprint StepOf(SparseCohort cohort, BigInteger value)
    {
        Fingerprint step = default;
        for (int entry = 0; entry < cohort.Executions.Length; entry++)
        {
            meter.Spend(20);
            int execution = cohort.Executions[entry];
            step += design.Outputs[execution].Statistic switch
            {
                Statistic.Sum => In(execution, part: 0, Rational.Meant(cohort.Weights[entry]) * value),
                Statistic.Variance => In(execution, part: 0, value) + In(execution, part: 1, value * value),
                _ => In(execution, part: value, Rational.One),
            };
        }

        return step;
    }

    private Fingerprint In(int execution, BigInteger part, Rational amount)
    {
        if (!coordinates.TryGetValue((execution, part), out int coordinate))
        {
            coordinate = coordinates.Count;
            coordinates.Add((execution, part), coordinate);
        }

        return Fingerprint.Of(coordinate, amount);
    }
}
