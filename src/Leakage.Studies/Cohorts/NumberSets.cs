using Leakage.Studies.Common;

namespace Leakage.Studies.Cohorts;

/// <summary>Gives each set of numbers a handle, so that a million people can each carry a set in one int.</summary>
internal sealed class NumberSets
{
    /// <summary>The handle of the empty set, which a new array of handles is therefore full of.</summary>
    public const int Empty = 0;

    private readonly List<EquatableArray<int>> sets = [];
    private readonly Dictionary<EquatableArray<int>, int> handles = [];
    private readonly Dictionary<(int, int), int> unions = [];

    public NumberSets() => HandleOf([]);

    /// <summary>The members, ascending.</summary>
    public EquatableArray<int> this[int handle] => sets[handle];

    public int HandleOf(IEnumerable<int> members)
    {
        EquatableArray<int> sorted = [.. members.Distinct().OrderBy(member => member)];
        if (!handles.TryGetValue(sorted, out int handle))
        {
            handle = sets.Count;
            handles.Add(sorted, handle);
            sets.Add(sorted);
        }

        return handle;
    }

    public int Union(int first, int second)
    {
        if (first == second || second == Empty)
        {
            return first;
        }

        if (first == Empty)
        {
            return second;
        }

        if (!unions.TryGetValue((first, second), out int union))
        {
            union = HandleOf(sets[first].Concat(sets[second]));
            unions.Add((first, second), union);
        }

        return union;
    }
}
