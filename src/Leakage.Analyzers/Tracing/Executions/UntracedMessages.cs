using Leakage.Analyzers.Declarations;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Words LEAK006 for a sum whose people could not be traced, with the cure for its own case.</summary>
internal sealed class UntracedMessages(ProjectDeclarations declared)
{
    public const string LedgerCure =
        "admit the sum with Ledger.AdmitAsync from Leakage.Runtime, and pass on what that returns";

    public void Report(SumObservation sum, Reason reason)
    {
        var place = PlaceOf(sum, reason);
        var subject =
            reason.Symbol is null || place.IsMention
                ? Quotation.Of(reason.Symbol is null ? reason.Node : place.Node, declared.Files)
                : reason.Symbol.Name;
        Report(sum.Operation, place.Node, subject, reason, finding =>
            finding with
            {
                ExecutionName = reason.Cure == Cure.Declare ? sum.Scope?.ReportName() ?? "" : null,
                PassThrough = PassThroughOf(sum),
            }
        );
    }

    public void Report(IOperation call, Reason reason) =>
        Report(call, reason.Node, Quotation.Of(reason.Node, declared.Files), reason, finding => finding);

    /// <summary>A marked method opens more of what a ledger admitted than its policy is shown to cover.</summary>
    public void ReportUncovered(SumObservation sum)
    {
        string message =
            $"'{sum.Method.Name}' reveals a {sum.Reveals.Label()}, but the code shows only that the ledger's policy covers a "
            + $"{sum.People[0].Source.Policy.Reveals.Label()}. Admit the values under a [GeneratedPolicy] with Reveals = Reveals.{sum.Reveals}, "
            + $"or a policy made with Revealing(Output.{sum.Reveals}), and name that policy in the call.";
        declared.Sites.Report(new Finding(RuleIds.NotAnalysed, declared.Sites.Of(sum.Operation.Syntax), message));
    }

    private static string CureFor(Cure cure) =>
        cure switch
        {
            Cure.Declare =>
                $"Give the member, parameter or method that holds these people a [Participants]. If they differ from call to call, {LedgerCure}.",
            Cure.Ledger => $"People who are chosen at run time need a ledger: {LedgerCure}.",
            Cure.Linear =>
                "Only inputs times constants, their squares, and one function of a discrete input alone are analysed. If the result is itself what each person gives, such as a yes/no answer, declare that as the set's input.",
            Cure.Freeze => $"Fill the collection once and leave it alone. If the people do change, {LedgerCure}.",
            _ =>
                $"Write it with members that have [Participants], roster columns and constants. Failing that, {LedgerCure}.",
        };

    /// <summary>It stays in the member that has the call, so that a suppression around that call covers it.</summary>
    private static (SyntaxNode Node, bool IsMention) PlaceOf(SumObservation sum, Reason reason)
    {
        var body = sum.Operation.Ancestors().Last();
        if (reason.Symbol is { } symbol)
        {
            bool Mentions(IOperation operation) => Symbols.Comparer.Equals(operation.Referenced(), symbol.Canonical());

            var earlier = body.Descendants()
                .Where(operation => operation.Syntax.SpanStart < sum.Operation.Syntax.Span.End);
            var inCall = sum
                .Operation.Descendants()
                .Where(Mentions)
                .OrderBy(operation => operation.Syntax != reason.Node);
            var mention = inCall.FirstOrDefault() ?? earlier.LastOrDefault(Mentions);
            return mention is null ? (sum.Inputs.Syntax, false) : (mention.Syntax, true);
        }

        bool isInBody = reason.Node.SyntaxTree == body.Syntax.SyntaxTree && body.Syntax.Span.Contains(reason.Node.Span);
        return (isInBody ? reason.Node : sum.Inputs.Syntax, false);
    }

    /// <summary>For the fix that marks a helper: it must hand on its parameter once, and as it came.</summary>
    private static PassThrough? PassThroughOf(SumObservation sum)
    {
        if (
            sum.Inputs.WithoutConversions() is not IParameterReferenceOperation { Parameter: var parameter }
            || !Symbols.Comparer.Equals(parameter.ContainingSymbol, sum.Scope)
        )
        {
            return null;
        }

        bool isAsItCame =
            sum.People is [{ IsWhole: true } people]
            && people.Population.Roots is [var source]
            && source == people.Population;
        bool isOnlySum =
            sum.Operation.Ancestors()
                .Last()
                .Descendants()
                .Count(other =>
                    Symbols.Comparer.Equals(other.Referenced(), parameter.Canonical())
                    && other.Parent is IArgumentOperation or IConversionOperation
                ) == 1;
        bool isHelper = sum.Scope is IMethodSymbol { MethodKind: MethodKind.Ordinary or MethodKind.LocalFunction };
        return isAsItCame && isOnlySum && isHelper ? new PassThrough(sum.Mark.Kind.ToString(), parameter.Name) : null;
    }

    private void Report(
        IOperation call,
        SyntaxNode place,
        string subject,
        Reason reason,
        Func<Finding, Finding> withFixes
    )
    {
        var sites = declared.Sites;
        if (reason.Refusal is { } refusal)
        {
            if (refusal.Rule is { } rule)
            {
                sites.Report(new Finding(rule, sites.Of(call.Syntax), refusal.Message));
            }

            return;
        }

        string message =
            $"The participants of this sum cannot be traced: '{subject}' {reason.Text}. {CureFor(reason.Cure)}";
        var otherSites = new[] { call.Syntax, reason.Symbol is null ? reason.Node : place }
            .Where(node => node != place)
            .Distinct()
            .Select(sites.Of);
        sites.Report(
            withFixes(
                new Finding(RuleIds.NotAnalysed, sites.Of(place), message)
                {
                    OtherSites = [.. otherSites.Where(site => site != Finding.NoSite)],
                }
            )
        );
    }
}
