using Leakage.Reporting;
using Leakage.Studies.Common;
using Leakage.Studies.Findings;
using Leakage.Studies.Model;

namespace Leakage.Studies.Rules;

/// <summary>LEAK010: a study that passes would fail if two quantities of the same people were one.</summary>
/// <param name="study">A study that passes.</param>
/// <param name="judge">Gives the verdict on a variant of it.</param>
internal sealed class IndependenceRule(Study study, Func<Study, Verdict> judge)
{
    /// <summary>Each pair costs a whole assessment, so beyond this many the rest are reported unjudged.</summary>
    private const int MaxPairsJudged = 45;

    public IEnumerable<Finding> Check()
    {
        int judged = 0;
        foreach (var pair in PairsOfSamePeople().Where(pair => !IsDeclaredIndependent(pair)))
        {
            if (++judged > MaxPairsJudged)
            {
                yield return Report(pair, "They were not judged as one, since the study has too many quantities");
                yield break;
            }

            if (judge(AsOneQuantity(pair)) == Verdict.Fail)
            {
                yield return Report(pair, "Judged as one value, they would fail the study");
            }
        }
    }

    /// <summary>Rosters can match people across sets and files; different counted sets never share anybody.</summary>
    private static bool MayShareWith(Slice one, Slice other) =>
        one.Set == other.Set || (one.Rows is not null && other.Rows is not null);

    private static bool IsOf(Slice slice, string quantity) => QuantityPair.AreSame(slice.Inputs.Quantity, quantity);

    private IEnumerable<Slice> Slices() =>
        study.Executions.SelectMany(execution => execution.Slices).Where(slice => slice.Inputs.Cases.Count > 0);

    private List<QuantityPair> PairsOfSamePeople()
    {
        var uses = Slices().FirstOfEach(slice => (slice.Set, slice.Inputs.Quantity.ToUpperInvariant())).ToList();
        var pairs = new List<QuantityPair>();
        for (int later = 0; later < uses.Count; later++)
        {
            string second = uses[later].Inputs.Quantity;
            foreach (var earlier in uses.Take(later).Where(use => MayShareWith(use, uses[later]) && !IsOf(use, second)))
            {
                if (!pairs.Exists(pair => pair.Names(earlier.Inputs.Quantity, second)))
                {
                    pairs.Add(new QuantityPair(earlier.Inputs.Quantity, second));
                }
            }
        }

        return pairs;
    }

    private bool IsDeclaredIndependent(QuantityPair pair) =>
        study.IndependentQuantities.Any(declared => declared.Names(pair.First, pair.Second));

    /// <summary>Everybody gives the first quantity in place of the second. Its scale does not change a loss.</summary>
    private Study AsOneQuantity(QuantityPair pair)
    {
        var distribution = Slices().First(slice => IsOf(slice, pair.First)).Inputs.Cases[0].Input;
        var plan = new InputPlan(pair.First, [new InputCase(Rows: null, distribution)], NamedBy: "");
        Slice Merge(Slice slice) =>
            IsOf(slice, pair.First) || IsOf(slice, pair.Second) ? slice with { Inputs = plan } : slice;

        var executions = study.Executions.Select(execution =>
            execution with
            {
                Slices = [.. execution.Slices.Select(Merge)],
                Ranges = [],
            }
        );
        return study with { Executions = [.. executions] };
    }

    private Finding Report(QuantityPair pair, string consequence)
    {
        var last = study.Executions.Last(execution => execution.Slices.Any(slice => IsOf(slice, pair.Second)));
        string message =
            $"The same people give '{pair.First}' and '{pair.Second}', which are taken to be independent. "
            + $"{consequence}. If one says much about the other, give both [PrivateInput] the same Name. "
            + $"If not, say so with [Independent(\"{pair.First}\", \"{pair.Second}\")].";
        return new Finding(RuleIds.Dependent, last.Site, message);
    }
}
