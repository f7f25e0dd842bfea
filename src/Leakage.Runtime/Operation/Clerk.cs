using Leakage.Reporting;
using Leakage.Runtime.History;
using Leakage.Runtime.Judging;
using Leakage.Runtime.Reports;
using Leakage.Runtime.Requests;

namespace Leakage.Runtime.Operation;

/// <summary>Carries out a ledger's calls, once their ids are hashed and their values set aside.</summary>
internal sealed class Clerk(Journal journal, Telemetry telemetry) : IAsyncDisposable
{
    public Task LoadAsync(CancellationToken cancellation) => WatchAsync(journal.ReadAsync(_ => true, cancellation));

    public Task<Judgement> CheckAsync(Policy policy, Request request, CancellationToken cancellation)
    {
        return WatchAsync(journal.ReadAsync(Check, cancellation));

        Judgement Check(LedgerHistory all) =>
            JudgeFor(policy, cancellation).Judge(all.Of(policy.Quantity).Propose(request.Members));
    }

    /// <summary>Records the sum if its judgement is a pass.</summary>
    public async Task<Judgement> AdmitAsync(Policy policy, Request request, CancellationToken cancellation)
    {
        var outcome = await WatchAsync(journal.WriteAsync(Decide, cancellation)).ConfigureAwait(false);
        telemetry.Judged(policy.Quantity, request.Name, outcome);
        return outcome;

        Judgement Decide(LedgerHistory all, Draft draft)
        {
            var history = all.Of(policy.Quantity);
            var proposals = history.Propose(request.Members);
            var judgement = JudgeFor(policy, cancellation).Judge(proposals);
            if (judgement.IsWithinBudget)
            {
                draft.Add(history, policy.Terms, request, proposals, wasJudged: true);
            }

            return judgement;
        }
    }

    /// <returns>The cells that are recorded, each with its pass.</returns>
    public async Task<Dictionary<Request, Judgement>> AdmitCellsAsync(
        Policy policy,
        List<Request> cells,
        CancellationToken cancellation
    )
    {
        var outcome = await WatchAsync(journal.WriteAsync(Decide, cancellation)).ConfigureAwait(false);
        telemetry.JudgedTable(policy.Quantity, admitted: outcome.Count, withheld: cells.Count - outcome.Count);
        return outcome;

        Dictionary<Request, Judgement> Decide(LedgerHistory all, Draft draft)
        {
            var history = all.Of(policy.Quantity);
            var passes = new TableJudge(history, JudgeFor(policy, cancellation), cancellation).Choose(cells);
            foreach (var cell in cells.Where(passes.ContainsKey))
            {
                draft.Add(history, policy.Terms, cell, history.Propose(cell.Members), wasJudged: true);
            }

            return passes;
        }
    }

    public async Task RecordAsync(Policy policy, Request request, CancellationToken cancellation)
    {
        await WatchAsync(journal.WriteAsync(Record, cancellation)).ConfigureAwait(false);
        telemetry.Recorded(policy.Quantity, request.Name);

        bool Record(LedgerHistory all, Draft draft)
        {
            var history = all.Of(policy.Quantity);
            draft.Add(history, policy.Terms, request, history.Propose(request.Members), wasJudged: false);
            return true;
        }
    }

    /// <summary>Judges a snapshot, so that other calls need not wait for it.</summary>
    public async Task<Report> ReportAsync(Dictionary<string, PolicyTerms> otherTerms, CancellationToken cancellation)
    {
        var taking = journal.ReadAsync(all => new Snapshot(all.All(), otherTerms, cancellation), cancellation);
        var snapshot = await WatchAsync(taking).ConfigureAwait(false);
        return await Task.Run(() => snapshot.ToReport(cancellation), cancellation).ConfigureAwait(false);
    }

    public async ValueTask DisposeAsync()
    {
        await journal.DisposeAsync().ConfigureAwait(false);
        telemetry.Dispose();
    }

    private static ReleaseJudge JudgeFor(Policy policy, CancellationToken cancellation) =>
        new(policy.Quantity, policy.Terms, cancellation);

    private async Task<T> WatchAsync<T>(Task<T> work)
    {
        try
        {
            return await work.ConfigureAwait(false);
        }
        catch (LedgerException failure)
        {
            telemetry.Failed(failure);
            throw;
        }
    }
}
