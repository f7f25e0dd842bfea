namespace Leakage.Reporting;

/// <summary>The sentences about a result that the page and the Markdown share.</summary>
/// <param name="name">Turns a user's name into the format's markup. The words around it need no escaping.</param>
internal sealed class Narrator(Func<string, string> name)
{
    private const int NamesListed = 3;
    private const double LeastChanceMentioned = 0.0001;

    public string Describe(ResultRow row)
    {
        string?[] sentences =
        [
            $"{name(row.Who)} ({Numbers.People(row.Size)}), taking part in {List(row.Executions)}.",
            Learned(row),
            Collusion(row),
            AgainstBudget(row),
            Chance(row),
            Cure(row),
        ];
        return string.Join(" ", sentences.OfType<string>());
    }

    /// <summary>Such as "A, B and C", or "A, B and 7 more".</summary>
    public string List(IReadOnlyList<string> executions)
    {
        if (executions.Count == 0)
        {
            return "no execution";
        }

        if (executions.Count == 1)
        {
            return name(executions[0]);
        }

        int leading = Math.Min(executions.Count, NamesListed) - 1;
        int rest = executions.Count - leading;
        string last = rest == 1 ? name(executions[leading]) : $"{Numbers.Count(rest)} more";
        return $"{string.Join(", ", executions.Take(leading).Select(name))} and {last}";
    }

    /// <summary>A quantity that the user has not named is called "input".</summary>
    public static bool HasNamedInput(ResultRow row) => row.Input != "input";

    public static string? Cure(ResultRow row)
    {
        if (row.GreatestWeight is { } weight)
        {
            return $"Their weight is the cause: the greatest with which they pass is {Numbers.Shown(weight)}.";
        }

        return row.RequiredParticipants is { } required
            ? $"It takes at least {Numbers.Count(required)} participants to pass."
            : null;
    }

    /// <summary>A small average loss can hide a fair chance that everybody gives the same answer, and the sum shows it.</summary>
    public static string? Chance(ResultRow row) =>
        row is { Disclosed: false, DisclosureChance: >= LeastChanceMentioned and double chance }
            ? $"There is a chance of {Numbers.Percent(100 * chance)} that the results give the value away exactly."
            : null;

    private static string? AgainstBudget(ResultRow row) =>
        Standings.Of(row) switch
        {
            Standing.OverBudget => $"That is over the budget of {Figures.Budget(row)}.",
            Standing.Unproven =>
                $"The budget of {Figures.Budget(row)} lies inside that range, so it may or may not be met.",
            Standing.NoBudget => "No budget says how much is acceptable.",
            Standing.WithinBudget => $"That is within the budget of {Figures.Budget(row)}.",
            _ => null,
        };

    private static string? Collusion(ResultRow row)
    {
        if (row.Colluders == 0)
        {
            return null;
        }

        string colluders = Numbers.Count(row.Colluders, "other participant hands", "other participants hand");
        return $"This supposes that {colluders} over what they know.";
    }

    private static string Whose(ResultRow row)
    {
        if (row.Targets > 1)
        {
            return $"any {Numbers.Count(row.Targets)} of them together";
        }

        return row.Size == 1 ? "this person" : "each of them";
    }

    private string Learned(ResultRow row)
    {
        string input = HasNamedInput(row) ? name(row.Input) : "private input";
        string subject = $"the {input} of {Whose(row)}";
        if (row.Disclosed)
        {
            string disclosed = row.Targets > 1 ? "a private input in this cohort" : subject;
            return $"Someone who sees the results can work out {disclosed} exactly.";
        }

        bool isUnlimited = !Figures.IsBounded(row) && !Numbers.IsFinite(row.LossBits);
        string amount = isUnlimited ? "an unlimited amount" : $"on average {Figures.Loss(row)}";
        string share = Figures.Share(row) is { } percent ? $", which is {percent} of what was unknown before" : "";
        return $"Someone who sees the results learns {amount} about {subject}{share}.";
    }
}
