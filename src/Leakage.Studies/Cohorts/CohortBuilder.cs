using Leakage.Studies.Common;
using Leakage.Studies.Findings;
using Leakage.Studies.Model;

namespace Leakage.Studies.Cohorts;

/// <summary>Adds up each person's weight in each execution, and collects those with equal weights into cohorts.</summary>
internal sealed class CohortBuilder(Study study, Census census, CancellationToken cancellation)
{
    private readonly QuantityCatalog quantities = new();
    private readonly CohortTree tree = new();

    /// <summary>For each name of a quantity, every person's value of it.</summary>
    private readonly Dictionary<string, PrivateValue[]> valuesByName = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>For each person, the stamp of the last execution that counted them.</summary>
    private readonly int[] countedIn = new int[census.PersonCount];

    /// <summary>The values in the execution that is being added.</summary>
    private readonly List<(PrivateValue[] Values, int Person)> summed = [];

    /// <summary>What the people of that execution give.</summary>
    private readonly HashSet<Quantity> given = [];

    /// <summary>The index of that execution plus 1, so that 0 is "never".</summary>
    private int stamp;
    private Quantity? lastGiven;
    private bool hasRepeats;

    /// <summary>Of the rows' weights in that execution, where a row without one counts 1.</summary>
    private double totalWeight;

    /// <summary>What one unit of the engine's weighted sum is worth in the result of the execution that was added last.</summary>
    public double ResultScale { get; private set; }

    /// <summary>Executions must come in ascending order.</summary>
    /// <returns>How many participants it has, the attacker's people included.</returns>
    /// <exception cref="RefusalException">The execution is invalid, and joins no cohort.</exception>
    public long Add(int execution)
    {
        stamp = execution + 1;
        summed.Clear();
        given.Clear();
        lastGiven = null;
        hasRepeats = false;
        totalWeight = 0;

        long participants = 0;
        foreach (var slice in study.Executions[execution].Slices)
        {
            cancellation.ThrowIfCancellationRequested();
            participants += AddSlice(slice);
        }

        Check(study.Executions[execution]);
        ResultScale = ResultScaleOf(study.Executions[execution], participants);
        MoveDownTheTree(execution);
        return participants;
    }

    /// <summary>The cohorts of the executions added so far.</summary>
    public List<StudyCohort> Collect()
    {
        var cohorts = new List<StudyCohort>();

        // Counted from 1, so that 0 is "none yet".
        int[] cohortByNode = new int[tree.NodeLimit];
        foreach (var named in valuesByName.OrderBy(pair => pair.Key, StringComparer.Ordinal))
        {
            for (int person = 0; person < named.Value.Length; person++)
            {
                cancellation.ThrowIfCancellationRequested();
                var value = named.Value[person];
                if (value.Node == CohortTree.None)
                {
                    continue;
                }

                if (cohortByNode[value.Node] == 0)
                {
                    var (executions, weights) = tree.PathTo(value.Node);
                    cohorts.Add(new StudyCohort(value.Quantity!, executions, weights, value.Origin));
                    cohortByNode[value.Node] = cohorts.Count;
                }

                var cohort = cohorts[cohortByNode[value.Node] - 1];
                cohort.Size += census.HeadsOf(person);
                cohort.EntryCount++;
                cohort.Sets = census.SetHandles.Union(cohort.Sets, census.SetsOf(person));
            }
        }

        return cohorts;
    }

    private static RefusalException MixedKinds(ExecutionModel execution) =>
        RefusalException.Invalid(
            $"'{execution.Name}' mixes discrete and continuous inputs. "
                + "Describe all of them as integers, or all as Normal or LogNormal."
        );

    private void Check(ExecutionModel execution)
    {
        if (given.Any(quantity => quantity.Input.IsDiscrete) && given.Any(quantity => !quantity.Input.IsDiscrete))
        {
            throw MixedKinds(execution);
        }

        OutputChecks.Require(execution, given);
        if (hasRepeats)
        {
            var sets = execution.Slices.Select(slice => study.Sets[census.IndexOfSet(slice.Set)]);
            OutputChecks.RequireRepeatable(execution, sets.Any(set => set.Roster?.Weights is not null));
        }
    }

    /// <summary>An average may divide by the count or by the total weight. The smaller leaves the noise less effect.</summary>
    private double ResultScaleOf(ExecutionModel execution, long participants)
    {
        double unit = given.Select(quantity => quantity.Model.Unit).DefaultIfEmpty(1).Max();
        double divisor = Math.Min(participants, totalWeight);
        return execution.Output.IsAverage && divisor > 0 ? unit / divisor : unit;
    }

    /// <returns>How many participants it brings whom the execution did not have yet.</returns>
    private long AddSlice(Slice slice)
    {
        if (census.MembersOf(slice) is not { } members)
        {
            throw RefusalException.Reported();
        }

        int set = census.IndexOfSet(slice.Set);
        double[]? weightByRow = study.Sets[set].Roster?.Weights?.ByRow;
        var quantityByEntry = quantities.MapOf(slice.Inputs);
        var values = ValuesOf(slice.Inputs);
        long newcomers = 0;
        foreach (int entry in members.Entries)
        {
            int person = members.PersonByEntry[entry];
            long heads = census.HeadsOf(person);
            totalWeight += heads * (weightByRow?[entry] ?? 1);
            hasRepeats |= countedIn[person] == stamp && heads > 0;
            if (countedIn[person] != stamp)
            {
                countedIn[person] = stamp;
                newcomers += heads;
            }

            if (heads == 0 || census.IsKnownToAttacker(person))
            {
                continue;
            }

            ref var value = ref values[person];
            if (value.Quantity is null)
            {
                value.Quantity = quantityByEntry[entry];
                value.Origin = new Listing(set, entry);
            }
            else if (value.Quantity != quantityByEntry[entry])
            {
                throw TwoDistributions(new Listing(set, entry), slice.Inputs.Quantity);
            }

            if (value.Stamp != stamp)
            {
                Enter(values, person);
            }

            value.Weight = Weights.Add(value.Weight, slice.Weight * (weightByRow?[entry] ?? 1));
        }

        return newcomers;
    }

    /// <summary>The attacker's inputs have no distribution, and need no room.</summary>
    private PrivateValue[] ValuesOf(InputPlan inputs) =>
        inputs.Cases.Count == 0
            ? []
            : valuesByName.GetOrAdd(inputs.Quantity, () => new PrivateValue[census.PersonCount]);

    /// <summary>Puts a value into the current execution, with no weight yet.</summary>
    private void Enter(PrivateValue[] values, int person)
    {
        ref var value = ref values[person];
        value.Stamp = stamp;
        value.Weight = 0;
        summed.Add((values, person));

        if (value.Quantity != lastGiven)
        {
            lastGiven = value.Quantity;
            given.Add(value.Quantity!);
        }
    }

    private void MoveDownTheTree(int execution)
    {
        tree.BeginExecution(execution);

        // Those who join for the first time have been in nothing else, so their roots can be new as well.
        var roots = new Dictionary<Quantity, int>();
        foreach (var (values, person) in summed)
        {
            ref var value = ref values[person];
            if (value.Weight == 0)
            {
                continue;
            }

            int parent = value.Node;
            if (parent == CohortTree.None && !roots.TryGetValue(value.Quantity!, out parent))
            {
                parent = tree.AddRoot();
                roots.Add(value.Quantity!, parent);
            }

            value.Node = tree.Step(parent, value.Weight);
        }
    }

    private RefusalException TwoDistributions(Listing listing, string quantity)
    {
        string where = census.PointTo(listing) is { } pointer ? $" ({pointer})" : "";
        return RefusalException.Invalid(
            $"People of '{study.Sets[listing.Set].Name}'{where} are given two different distributions for '{quantity}'. "
                + "A person gives the same value to every execution: make the [PrivateInput] declarations agree, or give each a Name."
        );
    }

    /// <summary>One person's value of one quantity.</summary>
    private struct PrivateValue
    {
        /// <summary>Null until an execution takes it.</summary>
        public Quantity? Quantity;

        /// <summary>Where that execution found the person.</summary>
        public Listing Origin;

        public int Node;

        /// <summary>Of the execution to which <see cref="Weight"/> belongs.</summary>
        public int Stamp;

        public double Weight;
    }
}
