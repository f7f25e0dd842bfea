using Leakage.Studies.Common;
using Leakage.Studies.Findings;
using Leakage.Studies.Model;

namespace Leakage.Studies.Assessing;

/// <summary>
/// Sorts people into cohorts in one pass over the sums. Everybody starts at the root of a tree, and each execution moves its
/// members one step down, along a branch for their weight; those who end on the same node are a cohort.
/// </summary>
internal sealed class CohortBuilder
{
    private readonly Study study;
    private readonly Census census;
    private readonly Dictionary<string, Member[]> byQuantity = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<(string, EquatableArray<InputPart>, double?), int> quantityNumbers = [];
    private readonly Dictionary<InputPlan, int[]> quantitiesByRow = [];
    private readonly List<Quantity> quantities = [];
    private readonly Dictionary<(int Parent, double Weight), int> furtherBranches = [];
    private readonly List<(Member[] Members, int Person)> touched = [];
    private readonly int[] counted;
    private Node[] nodes = new Node[1024];
    private int nodeCount = 1;

    public CohortBuilder(Study study, Census census, List<Finding> findings, CancellationToken cancellation)
    {
        (this.study, this.census, counted) = (study, census, new int[census.Heads.Count]);
        Participants = new long?[study.Executions.Count];
        for (int execution = 0; execution < Participants.Length; execution++)
        {
            try
            {
                Participants[execution] = Gather(execution, cancellation);
                Branch(execution);
            }
            catch (RefusalException refusal)
            {
                findings.AddRange(
                    refusal.Rule is { } rule
                        ? [new Finding(rule, study.Executions[execution].Site, refusal.Message)]
                        : []
                );
            }
        }

        Cohorts = Collect(cancellation);
    }

    /// <summary>For each execution, the attacker's people included; null for one that is invalid.</summary>
    public long?[] Participants { get; }

    public List<StudyCohort> Cohorts { get; }

    private long Gather(int execution, CancellationToken cancellation)
    {
        touched.Clear();
        long participants = 0;
        bool hasDiscrete = false,
            hasContinuous = false;
        foreach (var slice in study.Executions[execution].Slices)
        {
            cancellation.ThrowIfCancellationRequested();
            int set = census.SetNumber(slice.Set);
            var (places, people) = census.Members(slice) ?? throw RefusalException.Reported();
            double[]? weights = study.Sets[set].Roster?.Weights;
            int[] inputs = QuantitiesOf(slice);
            var members =
                slice.Inputs.Cases.Count == 0 ? []
                : byQuantity.TryGetValue(slice.Inputs.Quantity, out var known) ? known
                : byQuantity[slice.Inputs.Quantity] = new Member[counted.Length];
            foreach (int place in places)
            {
                int person = people[place];
                participants += counted[person] == execution + 1 ? 0 : census.Heads[person];
                counted[person] = execution + 1;
                if (census.IsKnown[person] || census.Heads[person] == 0)
                {
                    continue;
                }

                ref var member = ref members[person];
                int input = inputs[inputs.Length == 1 ? 0 : place] + 1;
                if (member.Quantity != input)
                {
                    member =
                        member.Quantity == 0
                            ? new Member
                            {
                                Quantity = input,
                                Set = set,
                                Place = place,
                            }
                            : throw Contradiction(set, place, slice.Inputs.Quantity);
                }

                if (member.Stamp != execution + 1)
                {
                    (member.Stamp, member.Weight) = (execution + 1, 0);
                    touched.Add((members, person));
                    (hasDiscrete, hasContinuous) = quantities[input - 1].Input.IsDiscrete
                        ? (true, hasContinuous)
                        : (hasDiscrete, true);
                }

                // 0.3 - 0.1 - 0.2 is meant to be nothing.
                double weight = slice.Weight * (weights?[place] ?? 1),
                    sum = member.Weight + weight;
                member.Weight = Math.Abs(sum) < 1e-14 * Math.Abs(weight) ? 0 : sum;
            }
        }

        return hasDiscrete && hasContinuous
            ? throw RefusalException.Invalid(
                $"'{study.Executions[execution].Name}' mixes discrete and continuous inputs. Describe all of them as integers, or all as Normal or LogNormal."
            )
            : participants;
    }

    private RefusalException Contradiction(int set, int place, string quantity) =>
        RefusalException.Invalid(
            $"People of '{study.Sets[set].Name}'{(census.Pointer(set, place) is { } pointer ? $" ({pointer})" : "")} are given two different distributions for '{quantity}'. "
                + "A person gives the same value to every execution: make the [PrivateInput] declarations agree, or give each a Name."
        );

    /// <summary>By row, or a single one for all.</summary>
    private int[] QuantitiesOf(Slice slice)
    {
        var plan = slice.Inputs;
        if (!quantitiesByRow.TryGetValue(plan, out int[]? numbers))
        {
            var file = plan.Cases.Select(input => input.Rows?.File).FirstOrDefault();
            numbers = new int[file?.Table.RowCount + 1 ?? 1];
            foreach (var input in plan.Cases.Reverse())
            {
                var key = (plan.Quantity.ToUpperInvariant(), input.Input.Parts, input.Input.Resolution);
                if (!quantityNumbers.TryGetValue(key, out int number))
                {
                    quantityNumbers[key] = number = quantities.Count;
                    quantities.Add(new Quantity(plan.Quantity, input.Input));
                }

                quantities[number].Sites.UnionWith(input.Input.Sites);
                foreach (int row in input.Rows?.Rows ?? Enumerable.Range(0, numbers.Length))
                {
                    numbers[row] = number;
                }
            }

            quantitiesByRow[plan] = numbers;
        }

        return numbers;
    }

    private void Branch(int execution)
    {
        furtherBranches.Clear();
        var roots = new Dictionary<int, int>();
        foreach (var (members, person) in touched)
        {
            ref var member = ref members[person];
            if (member.Weight == 0)
            {
                continue;
            }

            // Those who join for the first time have been in nothing else, so their roots can be new as well.
            int parent = member.Node != 0 ? member.Node
                : roots.TryGetValue(member.Quantity, out int root) ? root
                : roots[member.Quantity] = Add(0, -1, 0),
                child = nodes[parent].LastChild;
            if (child == 0 || nodes[child].Execution != execution)
            {
                child = Add(parent, execution, member.Weight);
                nodes[parent].LastChild = child;
            }
            else if (
                nodes[child].Weight != member.Weight
                && !furtherBranches.TryGetValue((parent, member.Weight), out child)
            )
            {
                furtherBranches[(parent, member.Weight)] = child = Add(parent, execution, member.Weight);
            }

            member.Node = child;
        }
    }

    private int Add(int parent, int execution, double weight)
    {
        if (nodeCount == nodes.Length)
        {
            Array.Resize(ref nodes, 2 * nodeCount);
        }

        nodes[nodeCount] = new Node
        {
            Parent = parent,
            Execution = execution,
            Weight = weight,
            Depth = execution < 0 ? 0 : nodes[parent].Depth + 1,
        };
        return nodeCount++;
    }

    private List<StudyCohort> Collect(CancellationToken cancellation)
    {
        var cohorts = new List<StudyCohort>();
        int[] cohortOfNode = new int[nodeCount];
        foreach (var members in byQuantity.OrderBy(pair => pair.Key, StringComparer.Ordinal).Select(pair => pair.Value))
        {
            for (int person = 0; person < members.Length; person++)
            {
                cancellation.ThrowIfCancellationRequested();
                var member = members[person];
                if (member.Node == 0)
                {
                    continue;
                }

                if (cohortOfNode[member.Node] == 0)
                {
                    cohorts.Add(CohortOf(member));
                    cohortOfNode[member.Node] = cohorts.Count;
                }

                var cohort = cohorts[cohortOfNode[member.Node] - 1];
                (cohort.Size, cohort.Places, cohort.Sets) = (
                    cohort.Size + census.Heads[person],
                    cohort.Places + 1,
                    census.SetLists.Union(cohort.Sets, census.SetsOf[person])
                );
            }
        }

        return cohorts;
    }

    private StudyCohort CohortOf(Member member)
    {
        int depth = nodes[member.Node].Depth;
        var cohort = new StudyCohort(
            quantities[member.Quantity - 1],
            new int[depth],
            new double[depth],
            (member.Set, member.Place)
        );
        for (int node = member.Node; depth-- > 0; node = nodes[node].Parent)
        {
            (cohort.Executions[depth], cohort.Weights[depth]) = (nodes[node].Execution, nodes[node].Weight);
        }

        return cohort;
    }

    /// <summary>One person's value of one quantity. Quantities and stamps count from 1, so that 0 is "not yet".</summary>
    private record struct Member(int Quantity, int Node, int Stamp, int Set, int Place, double Weight);

    private record struct Node(int Parent, int Execution, int Depth, int LastChild, double Weight);
}
