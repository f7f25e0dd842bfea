namespace Leakage.Reporting;

/// <summary>The fixed text for readers who know no information theory.</summary>
internal static class Explanations
{
    public const string Bit =
        "Loss is measured in bits: one bit is as much as the answer to an even yes-or-no question.";

    public const string Suppression =
        "A finding is reported here whether or not the build suppressed it. Silencing a warning does not change the verdict.";

    public const string NotAnalysed = "The figures leave these out. Whatever they reveal comes on top.";

    public const string Recipe =
        "These inputs follow from the revealed results by arithmetic. In a recipe, the name of an execution stands for its sum.";

    public const string Share = "A percentage in brackets is the share of what was unknown before.";

    private static readonly (string Claim, string Detail)[] OfLedger =
    [
        (
            "A ledger sees only ids.",
            "Each must stand for one real person, nobody may be chosen by their input, and an input that changes needs a new version."
        ),
        ("A ledger's store is kept.", "If it is deleted or restored from a backup, the sums since then are forgotten."),
    ];

    public static IReadOnlyList<(string Term, string Meaning)> Glossary { get; } =
    [
        ("Execution", "One sum or average that is revealed."),
        (
            "Cohort",
            "Participants who have the same kind of input and count equally in the same executions. They all lose the same."
        ),
        (
            "Loss",
            "How much the revealed results tell about one person's input. As a percentage, it is the share of what was unknown before."
        ),
        (
            "Budget",
            "The greatest loss that the authors of the program declared acceptable. A check holds one cohort against one budget."
        ),
        (
            "Basis",
            "A declared execution is within budget if its participants are as declared. With a ledger, it is opened only if those who turn up stay within budget."
        ),
        ("Unproven", "The loss is only known to lie in a range, and the budget is inside that range."),
        (
            "Targets, colluders",
            "A budget can protect several people together (targets), or allow for participants who share what they know (colluders)."
        ),
        (
            "Min-entropy",
            "Another measure of loss, which asks how much better the best single guess becomes. The usual measure is Shannon entropy."
        ),
    ];

    public static IReadOnlyList<(string Claim, string Detail)> Assumptions(Report report) =>
        [
            (
                "Inputs are independent and follow the declared distributions.",
                "If one person's value says something about another's, or an observer knows more than was declared, the loss can be higher."
            ),
            .. Bases.HasOnlyLedger(report) ? [] : OfDeclarations(report),
            .. Bases.HasLedger(report) ? OfLedger : [],
            (
                "The loss is an average.",
                "A person with an unusual value, or an unusual result, can lose more. This is not differential privacy, which limits the worst case."
            ),
            (
                "Only the results are examined, not the protocol.",
                "The computation is trusted to reveal nothing else. Results published elsewhere count only if they were declared."
            ),
        ];

    public static string RuleTitle(string rule) =>
        rule switch
        {
            "LEAK001" => "One execution is over budget",
            "LEAK002" => "Executions are over budget together",
            "LEAK003" => "An input can be computed exactly",
            "LEAK004" => "An overlap is outside the allowed range",
            "LEAK005" => "A budget is not proven",
            "LEAK006" => "A call could not be traced",
            "LEAK007" => "An execution has no budget",
            "LEAK008" => "A percentage depends on the unit",
            "LEAK009" => "A declaration is in doubt",
            "LEAK010" => "A pass rests on independent quantities",
            "LEAK011" => "A declaration governs no execution",
            "LEAK100" => "A declaration is invalid",
            "LEAK101" => "A data file could not be used",
            "LEAK102" => "A limit is exceeded",
            "LEAK103" => "The analysis is switched off",
            _ => "Other",
        };

    private static (string Claim, string Detail)[] OfDeclarations(Report report) =>
        [
            ("Inputs do not change between executions.", "A person gives the same value each time."),
            (
                "Counts are minimums.",
                report.ExactCounts.Count == 0
                    ? "With fewer participants than declared, the figures do not hold."
                    : "With fewer participants than declared, the figures do not hold. The sets listed below must have their exact count: no fewer and no more."
            ),
        ];
}
