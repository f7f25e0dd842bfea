using System.Numerics;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Designs;

/// <summary>Turns cohorts into a design, merging those that nothing tells apart.</summary>
internal sealed class DesignBuilder
{
    private readonly SparseCohort[] cohorts;
    private readonly DirectionPool columns;

    /// <summary>What each cohort's column is multiplied by to give its weights, where that is not 1.</summary>
    private readonly Dictionary<int, Rational> factors = [];

    /// <summary>Makes the factor of every discrete cohort whole.</summary>
    private BigInteger denominator = 1;
    private double largestContinuousScale;
    private int rows;

    private DesignBuilder(SparseCohort[] cohorts)
    {
        this.cohorts = cohorts;
        columns = new DirectionPool(cohorts.Length);
    }

    /// <summary>The design, and each cohort's group: -1 for one that is constant or in no execution.</summary>
    public static (Design Design, int[] GroupOf) Build(SparseCohort[] cohorts, WorkMeter meter)
    {
        // One array holds first each cohort's column and then its group.
        var builder = new DesignBuilder(cohorts);
        int[] numbers = new int[cohorts.Length];
        for (int i = 0; i < cohorts.Length; i++)
        {
            meter.Spend(1);
            bool canLose = !cohorts[i].Input.IsConstant && cohorts[i].Executions.Length > 0;
            numbers[i] = canLose ? builder.AddColumnOf(i) : -1;
        }

        var groups = new GroupPool(builder.columns.Count);
        for (int i = 0; i < cohorts.Length; i++)
        {
            meter.Cancellation.ThrowIfCancellationRequested();
            if (numbers[i] >= 0)
            {
                numbers[i] = groups.Add(builder.ToGroup(i, column: numbers[i]));
            }
        }

        double unit = 1 / (double)builder.denominator;
        return (new Design(builder.rows, builder.columns.ToArray(), groups.ToArray(), unit), numbers);
    }

    private int AddColumnOf(int index)
    {
        var cohort = cohorts[index];
        var (column, factor) = Direction.Of(cohort.Executions, cohort.Weights);
        if (factor is not null)
        {
            factors[index] = factor.Value;
            if (cohort.Input.IsDiscrete)
            {
                denominator = Rational.Lcm(denominator, factor.Value.Denominator);
            }
        }

        if (!cohort.Input.IsDiscrete)
        {
            largestContinuousScale = Math.Max(largestContinuousScale, cohort.Input.Scale);
        }

        rows = Math.Max(rows, cohort.Executions[cohort.Executions.Length - 1] + 1);
        return columns.Number(column);
    }

    private Group ToGroup(int index, int column)
    {
        var cohort = cohorts[index];
        var group = new Group(cohort.Input.Law!, GainOf(index), cohort.Size, column, cohort.BudgetBits);
        if (!(group.Variance is > 1e-200 and < 1e200))
        {
            throw new NotSupportedException("Weights and scales may differ by a factor of 1e100 at most.");
        }

        return group;
    }

    private double GainOf(int index)
    {
        var input = cohorts[index].Input;
        var factor = default(Rational);
        bool hasFactor = factors.Count > 0 && factors.TryGetValue(index, out factor);
        if (!input.IsDiscrete)
        {
            return (hasFactor ? factor.ToDouble() : 1) * (input.Scale / largestContinuousScale);
        }

        var whole = hasFactor ? factor.Numerator * (denominator / factor.Denominator) : denominator;
        return (double)whole * input.Scale;
    }
}
