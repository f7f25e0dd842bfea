using System.Globalization;
using System.Text.RegularExpressions;

namespace Leakage.Tables;

/// <summary>A date as a file spells it, read both ways where the spelling leaves open which part is the month.</summary>
/// <param name="DayFirst">The date if 01/02/2024 is in February, or null if that gives none.</param>
/// <param name="MonthFirst">The date if it is in January. Both are equal for a spelling that cannot be mistaken.</param>
/// <param name="LacksCentury">Whether the year has only two digits, in which case there is no date.</param>
internal sealed record DateText(DateTime? DayFirst, DateTime? MonthFirst, bool LacksCentury = false)
{
    private const int LongestDate = 50;

    // A time of day may follow. Its zone is ignored, so that a date stays the one that is written.
    private const string TimePattern =
        @"((T|,? |, )(?<hour>[0-9]{1,2}):(?<minute>[0-9]{2})(:(?<second>[0-9]{2})([.,][0-9]+)?)? ?(?<half>[AP]M)? ?(Z|UTC|[+-][0-9:]{2,5})?)?";

    private const string Separator = @"(?:\.? ?[-/,] ?|\. ?| DE | )";

    private static readonly Regex Spelled = new(
        $@"^(\p{{L}}+\.?, )?(?<part>[0-9]+|\p{{L}}+)(ST|ND|RD|TH)?({Separator}(?<part>[0-9]+|\p{{L}}+)(ST|ND|RD|TH)?){{2}}\.?{TimePattern}$"
            + $"|^(?<part>[12][0-9]{{3}})(?<part>[0-9]{{2}})(?<part>[0-9]{{2}}){TimePattern}$",
        RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture,
        Regex.InfiniteMatchTimeout
    );

    // English, German, French, Spanish, Italian, Dutch and Portuguese. The runtime's own names differ between machines.
    private static readonly string[][] MonthNames =
    [
        ["JANUARY", "JANUAR", "JANVIER", "ENERO", "GENNAIO", "JANUARI", "JANEIRO"],
        ["FEBRUARY", "FEBRUAR", "F\u00C9VRIER", "FEBRERO", "FEBBRAIO", "FEBRUARI", "FEVEREIRO"],
        ["MARCH", "M\u00C4RZ", "MRZ", "MARS", "MARZO", "MAART", "MRT", "MAR\u00C7O"],
        ["APRIL", "AVRIL", "ABRIL", "APRILE"],
        ["MAY", "MAI", "MAYO", "MAGGIO", "MEI", "MAIO"],
        ["JUNE", "JUNI", "JUIN", "JUNIO", "GIUGNO", "JUNHO"],
        ["JULY", "JULI", "JUILLET", "JULIO", "LUGLIO", "JULHO"],
        ["AUGUST", "AO\u00DBT", "AGOSTO", "AUGUSTUS"],
        ["SEPTEMBER", "SEPTEMBRE", "SEPTIEMBRE", "SETTEMBRE", "SETEMBRO"],
        ["OCTOBER", "OKTOBER", "OCTOBRE", "OCTUBRE", "OTTOBRE", "OUTUBRO"],
        ["NOVEMBER", "NOVEMBRE", "NOVIEMBRE", "NOVEMBRO"],
        ["DECEMBER", "DEZEMBER", "D\u00C9CEMBRE", "DICIEMBRE", "DICEMBRE", "DEZEMBRO"],
    ];

    /// <summary>The date, where the spelling alone settles it.</summary>
    public DateTime? Certain =>
        DayFirst is null || MonthFirst is null || DayFirst == MonthFirst ? DayFirst ?? MonthFirst : null;

    /// <summary>Null for a text that is no date either way.</summary>
    public static DateText? Parse(string text)
    {
        if (text.Length > LongestDate || !Folding.HasDigit(text))
        {
            return null;
        }

        var match = Spelled.Match(Folding.Fold(text));
        if (!match.Success)
        {
            return null;
        }

        string[] parts = [.. match.Groups["part"].Captures.Cast<Capture>().Select(part => part.Value)];
        var date = FromParts(parts[0], parts[1], parts[2], TimeOf(match));
        return date is { DayFirst: null, MonthFirst: null, LacksCentury: false } ? null : date;
    }

    private static DateText FromParts(string first, string second, string third, TimeSpan time)
    {
        if (IsYear(first))
        {
            var date = Create(first, second, third, time);
            return new DateText(date, date);
        }

        if (!IsYear(third))
        {
            // Any leap year serves to tell whether the other two parts make a day.
            bool isShortYear = third.Length == 2 && third.All(Folding.IsDigit);
            bool hasDay = (Create("2000", second, first, time) ?? Create("2000", first, second, time)) is not null;
            return new DateText(null, null, LacksCentury: isShortYear && hasDay);
        }

        var dayFirst = Create(third, second, first, time);
        var monthFirst = Create(third, first, second, time);
        bool namesMonth = char.IsLetter(first[0]) || char.IsLetter(second[0]);
        return namesMonth
            ? new DateText(dayFirst ?? monthFirst, dayFirst ?? monthFirst)
            : new DateText(dayFirst, monthFirst);
    }

    private static bool IsYear(string part) => part.Length == 4 && part[0] != '0' && part.All(Folding.IsDigit);

    private static DateTime? Create(string yearText, string monthText, string dayText, TimeSpan time)
    {
        int year = int.Parse(yearText, CultureInfo.InvariantCulture);
        int month = char.IsLetter(monthText[0]) ? MonthNamed(monthText) : SmallNumber(monthText);
        int day = SmallNumber(dayText);
        bool exists = month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        return exists ? new DateTime(year, month, day) + time : null;
    }

    /// <summary>0 unless the text is one or two digits.</summary>
    private static int SmallNumber(string text) =>
        text.Length is 1 or 2 && text.All(Folding.IsDigit) ? int.Parse(text, CultureInfo.InvariantCulture) : 0;

    /// <summary>0 unless the text is three or more letters from the start of just one month's name.</summary>
    private static int MonthNamed(string text)
    {
        bool Fits(string[] names) => Array.Exists(names, name => name.StartsWith(text, StringComparison.Ordinal));

        int first = Array.FindIndex(MonthNames, Fits);
        return text.Length >= 3 && first == Array.FindLastIndex(MonthNames, Fits) ? first + 1 : 0;
    }

    private static TimeSpan TimeOf(Match match)
    {
        int hour = SmallNumber(match.Groups["hour"].Value);
        hour = match.Groups["half"].Value switch
        {
            "AM" => hour % 12,
            "PM" => (hour % 12) + 12,
            _ => hour,
        };
        var time = new TimeSpan(
            hour,
            SmallNumber(match.Groups["minute"].Value),
            SmallNumber(match.Groups["second"].Value)
        );

        // 24:00 is still the day that is written.
        return time < TimeSpan.FromDays(1) ? time : new TimeSpan(23, 59, 59);
    }
}
