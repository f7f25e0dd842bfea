namespace Leakage.Reporting;

/// <summary>The sentences about a result that the page and the Markdown share.</summary>
/// <param name="name">Turns a user's name into the format's markup. The words around it need no escaping.</param>
internal sealed class Narrator(Func<string, string> name)
{
    private const int NamesListed = 3;

    public string Describe(ResultRow row)
    {
        string?[] sentences =
        [
            $"{name(row.Who)} ({Numbers.People(row.Size)}), taking part in {List(row.Executions)}.",
            Learned(row),
            row.Colluders > 0
                ? $"This supposes that {Numbers.Count(row.Colluders, "other participant hands", "other participants hand")} over what they know."
                : null,
            AgainstBudget(row),
            Cure(row),
        ];
        return string.Join(" ", sentences.Where(sentence => sentence is not null));
    }

    public string List(IReadOnlyList<string> names) =>
        names.Count switch
        {
            0 => "no execution",
            1 => name(names[0]),
            <= NamesListed =>
                $"{string.Join(", ", names.Take(names.Count - 1).Select(name))} and {name(names[names.Count - 1])}",
            _ =>
                $"{string.Join(", ", names.Take(NamesListed - 1).Select(name))} and {Numbers.Count(names.Count - NamesListed + 1)} more",
        };

    public static string? Cure(ResultRow row) =>
        row.RequiredParticipants is { } required
            ? $"It takes at least {Numbers.Count(required)} participants to pass."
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

    private string Learned(ResultRow row)
    {
        string whose =
            row.Targets > 1 ? $"any {Numbers.Count(row.Targets)} of them together"
            : row.Size == 1 ? "this person"
            : "each of them";
        string subject = $"the {(row.Input == "input" ? "private input" : name(row.Input))} of {whose}";
        if (row.Disclosed)
        {
            return $"Someone who sees the results can work out {(row.Targets > 1 ? "a private input in this cohort" : subject)} exactly.";
        }

        string amount =
            !Figures.IsBounded(row) && !Numbers.IsFinite(row.LossBits)
                ? "an unlimited amount"
                : $"on average {Figures.Loss(row)}";
        string share = Figures.Share(row) is { } percent ? $", which is {percent} of what was unknown before" : "";
        return $"Someone who sees the results learns {amount} about {subject}{share}.";
    }
}
