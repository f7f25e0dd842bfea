using Leakage.Studies.Common;

namespace Leakage.Studies.Assessing;

/// <summary>Gives each set of numbers one number, 0 for the empty set, so that a million people can each carry a set.</summary>
internal sealed class IdSets
{
    private readonly List<EquatableArray<int>> sets =
    [
        [],
    ];
    private readonly Dictionary<EquatableArray<int>, int> numbers = new() { [[]] = 0 };
    private readonly Dictionary<long, int> unions = [];

    public EquatableArray<int> this[int set] => sets[set];

    public int Of(IEnumerable<int> members)
    {
        EquatableArray<int> sorted = [.. members.Distinct().OrderBy(member => member)];
        if (!numbers.TryGetValue(sorted, out int set))
        {
            numbers[sorted] = set = sets.Count;
            sets.Add(sorted);
        }

        return set;
    }

    public int Union(int first, int second)
    {
        if (first == second || first == 0 || second == 0)
        {
            return Math.Max(first, second);
        }

        long key = first * 1_000_000_007L + second;
        return unions.TryGetValue(key, out int union) ? union : unions[key] = Of(sets[first].Concat(sets[second]));
    }
}
