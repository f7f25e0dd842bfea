namespace Leakage.Runtime;

/// <summary>What is wrong with a ledger's store.</summary>
public enum LedgerFailure
{
    /// <summary>It cannot be reached, locked or written to. The same call may succeed later.</summary>
    Unavailable,

    /// <summary>What it holds is not what was recorded.</summary>
    Damaged,

    /// <summary>A later version of Leakage.Runtime has written what this one cannot judge.</summary>
    NewerVersion,

    /// <summary>It was made with another key.</summary>
    WrongKey,
}

/// <summary>The ledger cannot use its store, and so has admitted nothing.</summary>
public sealed class LedgerException : Exception
{
    private LedgerException(LedgerFailure failure, string message, Exception? cause = null)
        : base(message, cause) => Failure = failure;

    /// <summary>What is wrong.</summary>
    public LedgerFailure Failure { get; }

    internal static LedgerException Unavailable(string store, string fault, Exception? cause = null) =>
        new(LedgerFailure.Unavailable, $"The ledger in {store} is not available: {fault}", cause);

    internal static LedgerException Damaged(string store, string fault, Exception? cause = null) =>
        new(
            LedgerFailure.Damaged,
            $"The ledger in {store} is damaged: {fault.TrimEnd('.')}. "
                + "Restore it, and record again whatever has been opened since the backup.",
            cause
        );

    internal static LedgerException NewerSchema(string store, long found, long known) =>
        new(
            LedgerFailure.NewerVersion,
            FormattableString.Invariant(
                $"The ledger in {store} has schema version {found}, and this Leakage.Runtime reads version {known}. Update the package."
            )
        );

    internal static LedgerException NewerRelease(string quantity) =>
        new(
            LedgerFailure.NewerVersion,
            $"The ledger holds a release of {quantity} that a newer Leakage.Runtime recorded, and this one cannot judge. "
                + "Update the package."
        );

    internal static LedgerException WrongKey(string store) =>
        new(
            LedgerFailure.WrongKey,
            $"The ledger in {store} was made with a different key. With this one, everybody would look new."
        );
}
