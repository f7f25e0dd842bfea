using System.Globalization;

namespace Leakage.Tables;

/// <summary>Reads a column whose cells are the names or numbers of an enum's members.</summary>
internal sealed class EnumCells(Column column, IReadOnlyList<KeyValuePair<string, long>> members)
{
    private const int MostListed = 10;

    private readonly ILookup<string, KeyValuePair<string, long>> membersByKey = members.ToLookup(member =>
        Spelling.Key(member.Key)
    );

    /// <summary>The member's number, or null for a cell that fits no member, or several.</summary>
    public long? ValueOf(int code)
    {
        string text = column.Texts[code];
        var values = ValuesNamed(text);
        if (values.Count == 0)
        {
            return ValueNumbered(text);
        }

        return values.Count == 1 ? values[0] : null;
    }

    /// <summary>Why a cell has no value. It continues the sentence "The cell ...".</summary>
    public string ProblemOf(int code)
    {
        if (ValuesNamed(column.Texts[code]).Count > 1)
        {
            return "fits several members of the enum. Spell it exactly as one of them";
        }

        string names = Spelling.Quote(members.Take(MostListed).Select(member => member.Key));
        return $"is no member of the enum. Write a member's number or its name ({names}), or compare texts instead";
    }

    private List<long> ValuesNamed(string text)
    {
        var alike = membersByKey[Spelling.Key(text)].ToList();
        var exact = alike.FindAll(member => member.Key == text);
        var named = exact.Count > 0 ? exact : alike;
        return [.. named.Select(member => member.Value).Distinct()];
    }

    private long? ValueNumbered(string text)
    {
        string? digits = NumberText.Parse(text, column.DecimalMark)?.Digits;
        bool isWhole = long.TryParse(
            digits,
            NumberStyles.AllowLeadingSign,
            CultureInfo.InvariantCulture,
            out long number
        );
        return isWhole && members.Any(member => member.Value == number) ? number : null;
    }
}
