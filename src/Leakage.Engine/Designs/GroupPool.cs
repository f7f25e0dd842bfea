namespace Leakage.Engine.Designs;

/// <summary>Merges people who have the same law, gain and column into one group.</summary>
internal sealed class GroupPool(int columns)
{
    /// <summary>Counts from 1, so that 0 means none. Most columns have one group, and never need the dictionary.</summary>
    private readonly int[] firstOfColumn = new int[columns];
    private readonly Dictionary<Group, int> further = [];
    private Group[] groups = new Group[columns];
    private int count;

    /// <summary>Returns the number of the group that the people joined. It keeps the strictest budget.</summary>
    public int Add(Group people)
    {
        int number = NumberOf(people);
        if (number == count)
        {
            if (count == groups.Length)
            {
                Array.Resize(ref groups, 2 * count);
            }

            groups[count++] = people;
            return number;
        }

        var known = groups[number];
        bool isStricter = double.IsNaN(known.BudgetBits) || people.BudgetBits < known.BudgetBits;
        groups[number] = known with
        {
            Size = known.Size + people.Size,
            BudgetBits = isStricter ? people.BudgetBits : known.BudgetBits,
        };
        return number;
    }

    public Group[] ToArray()
    {
        Array.Resize(ref groups, count);
        return groups;
    }

    private int NumberOf(Group people)
    {
        int first = firstOfColumn[people.Column] - 1;
        if (first < 0)
        {
            firstOfColumn[people.Column] = count + 1;
            return count;
        }

        if (groups[first].Gain == people.Gain && groups[first].Law.Equals(people.Law))
        {
            return first;
        }

        var kind = people with { Size = 0, BudgetBits = 0 };
        if (!further.TryGetValue(kind, out int number))
        {
            number = count;
            further.Add(kind, number);
        }

        return number;
    }
}
