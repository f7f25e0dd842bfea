namespace Leakage.Engine;

/// <summary>Union-find over the numbers below a count. A set's root is its least member.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] parents = [.. Enumerable.Range(0, count)];

    /// <summary>How many sets there are.</summary>
    public int Count { get; private set; } = count;

    public int Root(int member)
    {
        while (parents[member] != member)
        {
            parents[member] = parents[parents[member]];
            member = parents[member];
        }

        return member;
    }

    public void Join(int[] members)
    {
        for (int i = 1; i < members.Length && Count > 1; i++)
        {
            int a = Root(members[0]);
            int b = Root(members[i]);
            parents[Math.Max(a, b)] = Math.Min(a, b);
            Count -= a == b ? 0 : 1;
        }
    }
}
