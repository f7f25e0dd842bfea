using Leakage.Engine;
using Leakage.Reporting;
using Leakage.Runtime.History;
using Leakage.Studies.Cohorts;
using Leakage.Studies.Common;
using Leakage.Studies.Findings;
using Leakage.Studies.Judging;
using Leakage.Studies.Model;

namespace Leakage.Runtime.Judging;

/// <summary>Judges proposed sums by one policy.</summary>
internal sealed class ReleaseJudge(string quantityName, PolicyTerms terms, CancellationToken cancellation)
{
    /// <summary>With more cohorts, no work is spent on figures that the verdict does not need.</summary>
    private const int MaxCohortsForBestFigures = 1_000;

    private readonly Quantity quantity = new(quantityName, terms.Input);
    private readonly IReadOnlyList<BudgetModel> budgets = terms.Budgets;

    public Revealed Reveals => terms.Reveals;

    /// <summary>Both designs must pass. Of two passes, the one with less room left is given.</summary>
    public Judgement Judge(Proposals proposals)
    {
        // Two versions with opposite weights leave no sum at all if they are one value.
        if (proposals.ByPerson.Extension.LinkedSumCount == 0)
        {
            return Judge(proposals.ByVersion!, isByVersion: true);
        }

        var byPerson = Judge(proposals.ByPerson, isByVersion: false);
        if (!byPerson.IsWithinBudget || !proposals.Differ)
        {
            return byPerson;
        }

        return Worse(byPerson, Judge(proposals.ByVersion!, isByVersion: true));
    }

    public Judgement Judge(Proposal proposal, bool isByVersion)
    {
        var extension = proposal.Extension;
        var unchanged = extension.AddsSum || extension.OpensMore(Reveals) ? null : extension.Linked[0];
        if (unchanged?.LastJudged is { } last && last.Terms == terms)
        {
            return last.Judgement;
        }

        var judgement = JudgeAfresh(proposal, isByVersion);
        proposal.Judged = (terms, judgement);
        unchanged?.LastJudged = proposal.Judged;
        return judgement;
    }

    public Component ComponentOf(Extension extension, bool isByVersion) =>
        Components.Of(extension, quantity, budgets, isByVersion, cancellation) with
        {
            OutputOf = sum => new OutputModel(extension.RevealsOf(sum, Reveals)).ToOutput(),
        };

    /// <param name="pass">A judgement that is within budget.</param>
    /// <param name="other">Any judgement.</param>
    public static Judgement Worse(Judgement pass, Judgement other)
    {
        bool spendsMore = other.WorstLoss.Bits * pass.BudgetBits > pass.WorstLoss.Bits * other.BudgetBits;
        return !other.IsWithinBudget || spendsMore ? other : pass;
    }

    private Judgement JudgeAfresh(Proposal proposal, bool isByVersion)
    {
        int linked = proposal.Extension.LinkedSumCount;
        if (linked > Limits.LinkedExecutions)
        {
            string fault = $"{Words.Count(linked)} different sums would be linked by shared people";
            return BeyondLimit(Limits.Exceeded(fault, Limits.LinkedExecutions).Message);
        }

        var extension = proposal.Extension;
        var most = extension.Sums().Select(sum => extension.RevealsOf(sum, Reveals)).DefaultIfEmpty().Max();
        if (most == Revealed.Histogram && !quantity.Input.IsDiscrete)
        {
            return BeyondLimit(
                "A histogram of some of these people is on record, so the policy needs a discrete input."
            );
        }

        if (most == Revealed.Sum && JudgeByLeverages(proposal, isByVersion) is { } judgement)
        {
            return judgement;
        }

        try
        {
            return JudgeByEngine(proposal.Extension, isByVersion);
        }
        catch (NotSupportedException limit)
        {
            return BeyondLimit(limit.Message);
        }
    }

    /// <summary>A small design gets the engine's figures, unless it passes and its leverages are just as exact.</summary>
    private Judgement? JudgeByLeverages(Proposal proposal, bool isByVersion)
    {
        var input = quantity.Input;
        bool isLarge = proposal.Extension.Linked.Sum(group => group.Cohorts.Count) > MaxCohortsForBestFigures;
        bool isWorthwhile = isLarge || LeverageLoss.IsExactFor(input);
        if (
            !isWorthwhile
            || !LeverageJudge.Suits(input, budgets)
            || proposal.Leverages(cancellation) is not { } leverages
        )
        {
            return null;
        }

        var judge = new LeverageJudge(input, budgets, cancellation);
        var pass = judge.Pass(leverages);
        return pass is null && isLarge ? judge.Refuse(leverages, proposal.Extension, isByVersion) : pass;
    }

    private Judgement JudgeByEngine(Extension extension, bool isByVersion)
    {
        var component = ComponentOf(extension, isByVersion);
        var judge = new Judge(new SingleExecutions(cancellation), cancellation)
        {
            OnlyProves = component.Cohorts.Count > MaxCohortsForBestFigures,
        };
        var results = judge.ResultsOf(component);
        var worst = results.Until(cancellation).MaxBy(result => (result.Severity, result.Loss.Estimate.Bits))!;
        var loss = new Loss(worst.Loss, quantity.Input, worst.Metric);
        if (worst.Verdict == Verdict.Pass)
        {
            return new Judgement(loss, worst.BudgetBits);
        }

        var failing = results.Where(result => result.Verdict != Verdict.Pass).Select(result => result.Cohort);
        var shapes = failing
            .Distinct()
            .Select(cohort => new CohortShape(cohort.Executions, cohort.Weights, cohort.Size));
        return new Judgement(loss, worst.BudgetBits)
        {
            Reason = Refusals.ReasonFor(worst),
            PeopleAffected = Refusals.CountPeople(shapes, extension, isByVersion),
            EarlierReleases = Refusals.NamesOfEarlier(Refusals.SumsToBlame(worst, extension), extension),
        };
    }

    private Judgement BeyondLimit(string limit)
    {
        var unknown = LossEstimate.Between(0, double.PositiveInfinity, double.PositiveInfinity);
        var budget = budgets[0];
        var loss = new Loss(new CohortLoss(unknown, budget.Targets), quantity.Input, budget.Metric);
        return new Judgement(loss, budget.BitsFor(quantity.Input, budget.Targets))
        {
            Reason = RefusalReason.Limit,
            Limit = limit,
        };
    }
}
