namespace Leakage.Studies.Common;

/// <summary>
/// A value computed by one thread at a time. Unlike with Lazy, a cancelled attempt is forgotten and a wait can be
/// cancelled.
/// </summary>
internal sealed class Once<T>
    where T : class
{
    private const int MillisecondsBetweenChecks = 20;

    private readonly object gate = new();
    private volatile T? value;

    public T Get(Func<T> compute, CancellationToken cancellation)
    {
        while (value is null)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!Monitor.TryEnter(gate, MillisecondsBetweenChecks))
            {
                continue;
            }

            try
            {
                value ??= compute();
            }
            finally
            {
                Monitor.Exit(gate);
            }
        }

        return value;
    }
}
