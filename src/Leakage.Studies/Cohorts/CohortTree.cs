using System.Runtime.InteropServices;

namespace Leakage.Studies.Cohorts;

/// <summary>
/// Sorts people into cohorts in one pass over the executions. Everybody starts at a root, and each execution moves its
/// members one step down, along a branch for their weight. Those who end on the same node are a cohort.
/// </summary>
internal sealed class CohortTree
{
    /// <summary>No node has this number, so it can stand for somebody who is in no execution yet.</summary>
    public const int None = 0;

    /// <summary>The current execution's branches, beyond the first from each node.</summary>
    private readonly Dictionary<(int Parent, double Weight), int> furtherBranches = [];
    private Node[] nodes = new Node[1024];
    private int currentExecution = -1;

    /// <summary>Every node's number is below this.</summary>
    public int NodeLimit { get; private set; } = 1;

    public int AddRoot() => Add(new Node(None, Execution: -1, Depth: 0, Weight: 0));

    /// <summary>Executions must come in ascending order.</summary>
    public void BeginExecution(int execution)
    {
        currentExecution = execution;
        furtherBranches.Clear();
    }

    /// <summary>The node to which somebody at <paramref name="parent"/> moves in the current execution.</summary>
    public int Step(int parent, double weight)
    {
        // Most sums have one weight, so the first branch is kept in the node and needs no dictionary.
        int child = nodes[parent].NewestChild;
        if (child == None || nodes[child].Execution != currentExecution)
        {
            child = AddChild(parent, weight);
            nodes[parent].NewestChild = child;
            return child;
        }

        if (nodes[child].Weight == weight)
        {
            return child;
        }

        if (!furtherBranches.TryGetValue((parent, weight), out child))
        {
            child = AddChild(parent, weight);
            furtherBranches.Add((parent, weight), child);
        }

        return child;
    }

    /// <summary>The steps from the root to a node.</summary>
    public (int[] Executions, double[] Weights) PathTo(int node)
    {
        int depth = nodes[node].Depth;
        int[] executions = new int[depth];
        double[] weights = new double[depth];
        for (int step = depth - 1; step >= 0; step--)
        {
            executions[step] = nodes[node].Execution;
            weights[step] = nodes[node].Weight;
            node = nodes[node].Parent;
        }

        return (executions, weights);
    }

    private int AddChild(int parent, double weight) =>
        Add(new Node(parent, currentExecution, nodes[parent].Depth + 1, weight));

    private int Add(Node node)
    {
        if (NodeLimit == nodes.Length)
        {
            Array.Resize(ref nodes, 2 * nodes.Length);
        }

        nodes[NodeLimit] = node;
        return NodeLimit++;
    }

    [StructLayout(LayoutKind.Auto)]
    private record struct Node(int Parent, int Execution, int Depth, double Weight)
    {
        public int NewestChild { get; set; }
    }
}
