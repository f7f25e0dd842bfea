using System.Collections.Immutable;

namespace Leakage.Analyzers.Hosting;

/// <summary>The rules. A message is put together where its facts are known, so each format is just that message.</summary>
internal static class Descriptors
{
    private const string Category = "Privacy";

    private static readonly DiagnosticDescriptor OverBudgetAlone = new(
        RuleIds.OverBudgetAlone,
        "One execution exceeds a budget",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        "A single revealed sum or average tells more about a participant than the budget allows.",
        Manual.LinkTo(RuleIds.OverBudgetAlone)
    );

    private static readonly DiagnosticDescriptor OverBudgetTogether = new(
        RuleIds.OverBudgetTogether,
        "Executions exceed a budget together",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        "Each sum keeps within the budget, but comparing sums that share participants tells more than it allows.",
        Manual.LinkTo(RuleIds.OverBudgetTogether)
    );

    private static readonly DiagnosticDescriptor Disclosed = new(
        RuleIds.Disclosed,
        "An input can be computed exactly",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        "A combination of the revealed sums, or its remainder, gives one person's input away.",
        Manual.LinkTo(RuleIds.Disclosed)
    );

    private static readonly DiagnosticDescriptor Overlap = new(
        RuleIds.Overlap,
        "An overlap is out of range",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        "Two executions share a fraction of their participants that an [OverlapRange] around them does not allow.",
        Manual.LinkTo(RuleIds.Overlap)
    );

    private static readonly DiagnosticDescriptor Unproven = new(
        RuleIds.Unproven,
        "A budget is not proven",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        "The loss is known only between two bounds, and the budget lies between them.",
        Manual.LinkTo(RuleIds.Unproven)
    );

    private static readonly DiagnosticDescriptor NotAnalysed = new(
        RuleIds.NotAnalysed,
        "A sum is not analysed",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        "A sum is revealed, but its participants or their distribution cannot be traced.",
        Manual.LinkTo(RuleIds.NotAnalysed)
    );

    private static readonly DiagnosticDescriptor NoBudget = new(
        RuleIds.NoBudget,
        "An execution has no budget",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        "The loss is known, but no [LossBudget] says how much is acceptable.",
        Manual.LinkTo(RuleIds.NoBudget)
    );

    private static readonly DiagnosticDescriptor NoResolution = new(
        RuleIds.NoResolution,
        "A percentage needs a resolution",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        "The entropy of a continuous input depends on its unit, and so does a budget that is a percentage of it.",
        Manual.LinkTo(RuleIds.NoResolution)
    );

    private static readonly DiagnosticDescriptor InDoubt = new(
        RuleIds.InDoubt,
        "A declaration is in doubt",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        "The code gives reason to doubt that the people in a sum are the ones declared.",
        Manual.LinkTo(RuleIds.InDoubt)
    );

    private static readonly DiagnosticDescriptor Dependent = new(
        RuleIds.Dependent,
        "A pass rests on independent quantities",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        "The study would fail if two quantities of the same people were one value.",
        Manual.LinkTo(RuleIds.Dependent)
    );

    private static readonly DiagnosticDescriptor Unused = new(
        RuleIds.Unused,
        "A declaration governs no execution",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        "A budget, an input or a set has no effect on any sum.",
        Manual.LinkTo(RuleIds.Unused)
    );

    // The sums behind these three are not analysed, so switching one off would let them pass in silence.
    // NotConfigurable stops pragmas and severities. Only the Compiler tag stops [SuppressMessage].
    private static readonly DiagnosticDescriptor Invalid = new(
        RuleIds.Invalid,
        "A declaration is invalid",
        "{0}",
        Category,
        DiagnosticSeverity.Error,
        isEnabledByDefault: true,
        "An attribute has an argument that it does not accept, or contradicts another.",
        Manual.LinkTo(RuleIds.Invalid),
        WellKnownDiagnosticTags.NotConfigurable,
        WellKnownDiagnosticTags.Compiler
    );

    private static readonly DiagnosticDescriptor BadFile = new(
        RuleIds.BadFile,
        "A data file cannot be read",
        "{0}",
        Category,
        DiagnosticSeverity.Error,
        isEnabledByDefault: true,
        "A roster or sample is missing, unreadable or ambiguous.",
        Manual.LinkTo(RuleIds.BadFile),
        WellKnownDiagnosticTags.NotConfigurable,
        WellKnownDiagnosticTags.Compiler
    );

    private static readonly DiagnosticDescriptor Limit = new(
        RuleIds.Limit,
        "A limit is exceeded",
        "{0}",
        Category,
        DiagnosticSeverity.Error,
        isEnabledByDefault: true,
        "The study is larger than the analyzer accepts.",
        Manual.LinkTo(RuleIds.Limit),
        WellKnownDiagnosticTags.NotConfigurable,
        WellKnownDiagnosticTags.Compiler
    );

    public static ImmutableArray<DiagnosticDescriptor> All { get; } =
        ImmutableArray.Create(
            OverBudgetAlone,
            OverBudgetTogether,
            Disclosed,
            Overlap,
            Unproven,
            NotAnalysed,
            NoBudget,
            NoResolution,
            InDoubt,
            Dependent,
            Unused,
            Invalid,
            BadFile,
            Limit
        );

    public static DiagnosticDescriptor Of(string rule) => All.First(descriptor => descriptor.Id == rule);
}
