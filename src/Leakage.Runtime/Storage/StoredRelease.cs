using System.Globalization;
using Leakage.Runtime.Requests;

namespace Leakage.Runtime.Storage;

/// <summary>How many releases there are, and the checksum of the last. It is stored too, so that a lost end shows.</summary>
internal sealed record Head(long Releases, byte[] Checksum)
{
    public static Head Empty { get; } = new(0, []);

    public bool IsSameAs(Head other) => Releases == other.Releases && Checksum.AsSpan().SequenceEqual(other.Checksum);
}

/// <summary>A row of leakage_releases, as docs/ledger.md describes it.</summary>
internal sealed record StoredRelease(
    long Sequence,
    string Quantity,
    string Name,
    string RecordedAt,
    string Details,
    byte[] Members,
    byte[] Checksum
)
{
    /// <summary>The head that this row leaves.</summary>
    public Head Head => new(Sequence, Checksum);

    /// <summary>It covers the checksum before, so that no row can be changed, removed or moved without the key.</summary>
    public byte[] ChecksumAfter(Head previous, Secrets secrets)
    {
        using var hash = secrets.NewChecksum();
        hash.Add(previous.Checksum).Add(Sequence.ToString(CultureInfo.InvariantCulture));
        return hash.Add(Quantity).Add(Name).Add(RecordedAt).Add(Details).Add(Members).Finish();
    }
}
