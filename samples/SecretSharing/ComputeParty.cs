namespace SecretSharing;

/// <summary>One of the servers. It holds a uniformly random share of each input.</summary>
internal sealed class ComputeParty
{
    private readonly Dictionary<Share, ulong> shares = [];

    public void Receive(Share receipt, ulong share) => shares.Add(receipt, share);

    public ulong Sum(IEnumerable<Share> receipts) =>
        receipts.Aggregate(0UL, (total, receipt) => unchecked(total + shares[receipt]));
}
