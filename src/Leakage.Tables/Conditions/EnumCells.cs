using System.Globalization;

namespace Leakage.Tables;

/// <summary>Reads a column whose cells are the names or numbers of an enum's members.</summary>
internal sealed class EnumCells(Column column, IReadOnlyList<KeyValuePair<string, long>> members)
{
    private const int MostListed = 10;

    private readonly ILookup<string, KeyValuePair<string, long>> membersByKey = members.ToLookup(member =>
        Spelling.Key(member.Key)
    );

    /// <summary>The member's number, or null for an empty cell.</summary>
    /// <exception cref="TableException">The cell fits no member, or several.</exception>
    public long? ValueOf(int code)
    {
        string text = column.Texts[code];
        if (text.Length == 0)
        {
            return null;
        }

        var values = ValuesNamed(text);
        if (values.Count > 1)
        {
            throw column.Error(code, "fits several members of the enum. Spell it exactly as one of them");
        }

        if (values.Count == 1)
        {
            return values[0];
        }

        return ValueNumbered(text) ?? throw NoMember(code);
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
        string? digits = NumberText.Parse(text, column.AsNumbers.DecimalMark)?.Digits;
        bool isWhole = long.TryParse(
            digits,
            NumberStyles.AllowLeadingSign,
            CultureInfo.InvariantCulture,
            out long number
        );
        return isWhole && members.Any(member => member.Value == number) ? number : null;
    }

    private TableException NoMember(int code)
    {
        string names = Spelling.Quote(members.Take(MostListed).Select(member => member.Key));
        return column.Error(
            code,
            $"is no member of the enum. Write a member's number or its name ({names}), or compare texts instead"
        );
    }
}
