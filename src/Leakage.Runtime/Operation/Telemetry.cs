using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Leakage.Runtime.Operation;

/// <summary>A ledger's log and counters, which docs/ledger.md lists. It is never given an id or a value.</summary>
internal sealed partial class Telemetry : IDisposable
{
    private const string MeterName = "Leakage.Runtime";
    private const string QuantityTag = "leakage.quantity";
    private const string ReasonTag = "leakage.reason";

    private readonly ILogger logger;
    private readonly Meter meter;
    private readonly Counter<long> admissions;
    private readonly Counter<long> refusals;

    public Telemetry(ILoggerFactory? loggers, IMeterFactory? meters)
    {
        logger = (loggers ?? NullLoggerFactory.Instance).CreateLogger<Ledger>();
        meter = meters?.Create(MeterName) ?? new Meter(MeterName);
        admissions = meter.CreateCounter<long>("leakage.ledger.admissions", "{sum}", "Sums that were admitted.");
        refusals = meter.CreateCounter<long>("leakage.ledger.refusals", "{sum}", "Sums that were refused or withheld.");
    }

    public void Judged(string quantity, string name, Judgement judgement)
    {
        if (judgement.Reason is not { } reason)
        {
            CountAdmissions(quantity, 1);
            LogAdmitted(name, quantity, judgement.WorstLoss.Bits, judgement.BudgetBits);
            return;
        }

        CountRefusals(quantity, 1, reason.ToString());
        LogRefused(name, quantity, reason, judgement.WorstLoss.Bits, judgement.BudgetBits, judgement.PeopleAffected);
    }

    public void JudgedTable(string quantity, int admitted, int withheld)
    {
        CountAdmissions(quantity, admitted);
        CountRefusals(quantity, withheld, "Withheld");
        LogTable(admitted, quantity, withheld);
    }

    [LoggerMessage(4, LogLevel.Information, "Recorded '{Name}' of {Quantity} without judging it.")]
    public partial void Recorded(string quantity, string name);

    [LoggerMessage(5, LogLevel.Error, "The ledger cannot use its store.")]
    public partial void Failed(LedgerException failure);

    /// <summary>A meter from a factory belongs to the factory, and ignores this.</summary>
    public void Dispose() => meter.Dispose();

    private void CountAdmissions(string quantity, long sums) =>
        admissions.Add(sums, new KeyValuePair<string, object?>(QuantityTag, quantity));

    private void CountRefusals(string quantity, long sums, string reason) =>
        refusals.Add(sums, new(QuantityTag, quantity), new(ReasonTag, reason));

    [LoggerMessage(
        1,
        LogLevel.Information,
        "Admitted '{Name}' of {Quantity}: the worst loss is {LossBits:G4} of {BudgetBits:G4} bits."
    )]
    private partial void LogAdmitted(string name, string quantity, double lossBits, double budgetBits);

    [LoggerMessage(
        2,
        LogLevel.Warning,
        "Refused '{Name}' of {Quantity} ({Reason}): a loss of {LossBits:G4} against {BudgetBits:G4} bits. People affected: {PeopleAffected}."
    )]
    private partial void LogRefused(
        string name,
        string quantity,
        RefusalReason reason,
        double lossBits,
        double budgetBits,
        long peopleAffected
    );

    [LoggerMessage(3, LogLevel.Information, "Admitted {Admitted} cells of {Quantity}, and withheld {Withheld}.")]
    private partial void LogTable(int admitted, string quantity, int withheld);
}
