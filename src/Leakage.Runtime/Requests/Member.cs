using System.Runtime.InteropServices;
using Leakage.Studies.Cohorts;

namespace Leakage.Runtime.Requests;

/// <summary>One version of one person's value, as keyed hashes.</summary>
/// <param name="PersonHigh">The first half of the hash of the id.</param>
/// <param name="PersonLow">The second half.</param>
/// <param name="Version">The hash of the id and the version, or <see cref="NoVersion"/>.</param>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct ValueKey(ulong PersonHigh, ulong PersonLow, ulong Version)
{
    public const ulong NoVersion = 0;

    /// <summary>The same for all of a person's versions.</summary>
    public ValueKey Person => this with { Version = NoVersion };

    /// <summary>The bits are random already, and nobody without the key can choose them.</summary>
    public override int GetHashCode() => (int)(PersonLow ^ Version);
}

/// <summary>A value in a sum.</summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Member(ValueKey Key, double Weight);

/// <summary>The one form of a sum's members: sorted by key, each key once, and no weight of 0.</summary>
internal static class Members
{
    /// <summary>Sorts the list, and adds up the weights of equal keys.</summary>
    public static Member[] Merge(Span<Member> listed)
    {
        listed.Sort(Compare);
        var merged = new List<Member>(listed.Length);
        for (int next = 0; next < listed.Length; )
        {
            var key = listed[next].Key;
            double weight = 0;
            for (; next < listed.Length && listed[next].Key == key; next++)
            {
                weight = Weights.Add(weight, listed[next].Weight);
            }

            if (weight != 0)
            {
                merged.Add(new Member(key, weight));
            }
        }

        return [.. merged];
    }

    public static bool HaveVersions(Member[] members) =>
        Array.Exists(members, member => member.Key.Version != ValueKey.NoVersion);

    /// <summary>The same sum if each person's versions are one value.</summary>
    public static Member[] WithoutVersions(Member[] members) =>
        HaveVersions(members)
            ? Merge(Array.ConvertAll(members, member => member with { Key = member.Key.Person }))
            : members;

    public static int CountPeople(Member[] members)
    {
        int people = 0;
        for (int index = 0; index < members.Length; index++)
        {
            if (index == 0 || members[index].Key.Person != members[index - 1].Key.Person)
            {
                people++;
            }
        }

        return people;
    }

    /// <summary>By weight too, so that rounding in their sum does not depend on the order of listing.</summary>
    private static int Compare(Member first, Member second)
    {
        if (first.Key.PersonHigh != second.Key.PersonHigh)
        {
            return first.Key.PersonHigh.CompareTo(second.Key.PersonHigh);
        }

        return (first.Key.PersonLow, first.Key.Version, first.Weight).CompareTo(
            (second.Key.PersonLow, second.Key.Version, second.Weight)
        );
    }
}
