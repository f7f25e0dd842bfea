using Leakage.Runtime.History;
using Leakage.Runtime.Operation;
using Leakage.Runtime.Requests;

namespace Leakage.Runtime;

/// <summary>
/// Remembers who was in which sum, and admits a new sum only if nobody would go over budget. A decision never depends
/// on a value. It is safe for several threads, and several processes may share its store.
/// </summary>
/// <example>
/// <code>
/// await using var ledger = await Ledger.OpenAsync("ledger.db", key);
/// var salaries = await ledger.AdmitAsync(policy, "Sales", staff, e => e.Id, e => e.Salary);
/// double average = committee.Average(salaries);
/// </code>
/// </example>
public sealed class Ledger : IAsyncDisposable, IDisposable
{
    private readonly Secrets secrets;
    private readonly Clerk clerk;

    /// <summary>Touches no store yet.</summary>
    internal Ledger(LedgerOptions options)
    {
        if (options.CreateStore is null)
        {
            throw new ArgumentException("No store is chosen. Call UseSqlite or UsePostgres.", nameof(options));
        }

        secrets = new Secrets(options.Key);
        var journal = new Journal(options.CreateStore(), secrets, options.LockTimeout);
        clerk = new Clerk(journal, new Telemetry(options.LoggerFactory, options.MeterFactory));
    }

    /// <summary>Opens the ledger in a SQLite file, and reads and checks its whole history.</summary>
    /// <param name="path">The file, which is made if it is missing. Its folder must exist.</param>
    /// <param name="key">See <see cref="LedgerOptions.Key"/>.</param>
    /// <param name="cancellationToken">Stops the opening.</param>
    /// <exception cref="LedgerException">The file cannot be used, or was made with another key.</exception>
    public static Task<Ledger> OpenAsync(string path, byte[] key, CancellationToken cancellationToken = default) =>
        OpenAsync(new LedgerOptions { Key = key }.UseSqlite(path), cancellationToken);

    /// <summary>Opens the ledger in any store, and reads and checks its whole history.</summary>
    /// <param name="options">The store and the key.</param>
    /// <param name="cancellationToken">Stops the opening.</param>
    /// <exception cref="LedgerException">The store cannot be used, or was made with another key.</exception>
    public static async Task<Ledger> OpenAsync(LedgerOptions options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        var ledger = new Ledger(options);
        try
        {
            await ledger.LoadAsync(cancellationToken).ConfigureAwait(false);
            return ledger;
        }
        catch
        {
            await ledger.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    /// <summary>
    /// Judges a sum together with all earlier ones of its quantity. If everybody is proven to stay within budget, the sum
    /// is recorded durably, and then its values are returned.
    /// </summary>
    /// <typeparam name="TPerson">What the program knows a person by.</typeparam>
    /// <typeparam name="TValue">A value, a share or a ciphertext.</typeparam>
    /// <param name="policy">The quantity and its budgets.</param>
    /// <param name="name">What reports and refusals call the sum. It is stored as it is, so it must hold no id.</param>
    /// <param name="people">Who is in the sum. It is read once. Somebody who is listed twice counts twice.</param>
    /// <param name="id">The same text for a person in every sum, to the letter.</param>
    /// <param name="value">What a person adds to the sum.</param>
    /// <param name="version">A text that changes whenever a person's value does.</param>
    /// <param name="weight">A factor that the value already carries; 1 by default.</param>
    /// <param name="cancellationToken">Stops the call, unless the record is already being committed.</param>
    /// <exception cref="ReleaseRefusedException">The sum may not be opened.</exception>
    /// <exception cref="LedgerException">The store cannot be used.</exception>
    /// <exception cref="ArgumentException">Nobody is listed, or an id, a version or a weight is not usable.</exception>
    public async Task<Admitted<TValue>> AdmitAsync<TPerson, TValue>(
        Policy policy,
        string name,
        IEnumerable<TPerson> people,
        Func<TPerson, string> id,
        Func<TPerson, TValue> value,
        Func<TPerson, string>? version = null,
        Func<TPerson, double>? weight = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(policy);
        ArgumentNullException.ThrowIfNull(value);
        var reader = new RequestReader<TPerson>(secrets, id, version, policy.Checked(weight));
        var (request, values) = reader.Read(name, people, value, cancellationToken);
        var judgement = await clerk.AdmitAsync(policy, request, cancellationToken).ConfigureAwait(false);
        if (!judgement.IsWithinBudget)
        {
            throw new ReleaseRefusedException(policy.Quantity, request.Name, judgement);
        }

        return new Admitted<TValue>(values, judgement.WorstLoss);
    }

    /// <summary>
    /// Admits as many cells of a table as it can, in one record, and names the rest. That usually keeps more of them than
    /// asking for one after the other.
    /// </summary>
    /// <typeparam name="TPerson">What the program knows a person by.</typeparam>
    /// <typeparam name="TValue">A value, a share or a ciphertext.</typeparam>
    /// <param name="policy">The quantity and its budgets.</param>
    /// <param name="cells">The people of each cell, under a name of its own. Cells may overlap, as margins do.</param>
    /// <param name="id">The same text for a person in every sum, to the letter.</param>
    /// <param name="value">What a person adds to a sum.</param>
    /// <param name="version">A text that changes whenever a person's value does.</param>
    /// <param name="weight">A factor that the value already carries; 1 by default.</param>
    /// <param name="cancellationToken">Stops the call, unless the record is already being committed.</param>
    /// <exception cref="LedgerException">The store cannot be used.</exception>
    /// <exception cref="ArgumentException">
    /// Two cells have one name, a cell is empty, or an id, a version or a weight is not usable.
    /// </exception>
    public async Task<AdmittedCells<TValue>> AdmitCellsAsync<TPerson, TValue>(
        Policy policy,
        IEnumerable<IGrouping<string, TPerson>> cells,
        Func<TPerson, string> id,
        Func<TPerson, TValue> value,
        Func<TPerson, string>? version = null,
        Func<TPerson, double>? weight = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(policy);
        ArgumentNullException.ThrowIfNull(value);
        var table = new RequestReader<TPerson>(secrets, id, version, policy.Checked(weight)).ReadTable(
            cells,
            value,
            cancellationToken
        );
        var requests = table.ConvertAll(cell => cell.Request);
        var passes = await clerk.AdmitCellsAsync(policy, requests, cancellationToken).ConfigureAwait(false);

        var admitted = new Dictionary<string, Admitted<TValue>>(StringComparer.Ordinal);
        var withheld = new List<string>();
        foreach (var (name, request, values) in table)
        {
            if (passes.TryGetValue(request, out var judgement))
            {
                admitted.Add(name, new Admitted<TValue>(values, judgement.WorstLoss));
            }
            else
            {
                withheld.Add(name);
            }
        }

        return new AdmittedCells<TValue>(admitted.AsReadOnly(), withheld.AsReadOnly());
    }

    /// <summary>
    /// Judges a sum as <see cref="AdmitAsync"/> would, and records nothing. That is no leave to open it: another request
    /// may come first.
    /// </summary>
    /// <typeparam name="TPerson">What the program knows a person by.</typeparam>
    /// <param name="policy">The quantity and its budgets.</param>
    /// <param name="name">What the sum would be called.</param>
    /// <param name="people">Who would be in it.</param>
    /// <param name="id">The same text for a person in every sum, to the letter.</param>
    /// <param name="version">A text that changes whenever a person's value does.</param>
    /// <param name="weight">A factor that the value carries; 1 by default.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <exception cref="LedgerException">The store cannot be used.</exception>
    /// <exception cref="ArgumentException">Nobody is listed, or an id, a version or a weight is not usable.</exception>
    public async Task<Judgement> CheckAsync<TPerson>(
        Policy policy,
        string name,
        IEnumerable<TPerson> people,
        Func<TPerson, string> id,
        Func<TPerson, string>? version = null,
        Func<TPerson, double>? weight = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(policy);
        var request = new RequestReader<TPerson>(secrets, id, version, policy.Checked(weight)).Read(
            name,
            people,
            cancellationToken
        );
        return await clerk.CheckAsync(policy, request, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Records a sum that has been published already, whatever it cost. Later sums are judged with it.</summary>
    /// <typeparam name="TPerson">What the program knows a person by.</typeparam>
    /// <param name="policy">The quantity, and the budgets that the report holds it against.</param>
    /// <param name="name">What reports and refusals call the sum. It is stored as it is, so it must hold no id.</param>
    /// <param name="people">Who was in it.</param>
    /// <param name="id">The same text for a person in every sum, to the letter.</param>
    /// <param name="version">A text that changes whenever a person's value does.</param>
    /// <param name="weight">A factor that the value carried; 1 by default.</param>
    /// <param name="cancellationToken">Stops the call, unless the record is already being committed.</param>
    /// <exception cref="LedgerException">The store cannot be used.</exception>
    /// <exception cref="ArgumentException">Nobody is listed, or an id, a version or a weight is not usable.</exception>
    public async Task RecordAsync<TPerson>(
        Policy policy,
        string name,
        IEnumerable<TPerson> people,
        Func<TPerson, string> id,
        Func<TPerson, string>? version = null,
        Func<TPerson, double>? weight = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(policy);
        var request = new RequestReader<TPerson>(secrets, id, version, policy.Checked(weight)).Read(
            name,
            people,
            cancellationToken
        );
        await clerk.RecordAsync(policy, request, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Judges everything on record afresh, each quantity by the policy that was last recorded for it.</summary>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <exception cref="LedgerException">The store cannot be used.</exception>
    public Task<LedgerReport> ReportAsync(CancellationToken cancellationToken = default) =>
        ReportAsync([], cancellationToken);

    /// <summary>Judges everything on record afresh, some quantities by other policies than their recorded ones.</summary>
    /// <param name="policies">At most one for each quantity.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <exception cref="LedgerException">The store cannot be used.</exception>
    public async Task<LedgerReport> ReportAsync(
        IEnumerable<Policy> policies,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(policies);
        var termsByQuantity = new Dictionary<string, PolicyTerms>(Names.QuantityComparer);
        foreach (var policy in policies)
        {
            if (policy is null || !termsByQuantity.TryAdd(policy.Quantity, policy.Terms))
            {
                throw new ArgumentException(
                    "Must hold no null, and one policy at most for a quantity.",
                    nameof(policies)
                );
            }
        }

        return new LedgerReport(await clerk.ReportAsync(termsByQuantity, cancellationToken).ConfigureAwait(false));
    }

    /// <summary>Waits for the call in progress, and closes the store. Everything is on record already.</summary>
    public ValueTask DisposeAsync() => clerk.DisposeAsync();

    /// <inheritdoc cref="DisposeAsync"/>
    public void Dispose() => clerk.DisposeAsync().AsTask().GetAwaiter().GetResult();

    internal Task LoadAsync(CancellationToken cancellation) => clerk.LoadAsync(cancellation);
}
