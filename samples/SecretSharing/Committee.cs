using System.Security.Cryptography;
using Leakage;

namespace SecretSharing;

/// <summary>A receipt for one input that the compute parties hold in shares. It says nothing about the value.</summary>
public sealed class Share;

/// <summary>Additive secret sharing modulo 2^64 among three compute parties, any two of whom learn nothing about an input.</summary>
public sealed class Committee
{
    private readonly ComputeParty[] parties = [new(), new(), new()];

    /// <summary>Runs on the participant's device: only random-looking shares leave it, one to each party.</summary>
    public Share Submit(long input)
    {
        var receipt = new Share();
        ulong rest = unchecked((ulong)input);
        foreach (var party in parties.Skip(1))
        {
            ulong random = BitConverter.ToUInt64(RandomNumberGenerator.GetBytes(sizeof(ulong)));
            party.Receive(receipt, random);
            rest = unchecked(rest - random);
        }

        parties[0].Receive(receipt, rest);
        return receipt;
    }

    /// <summary>Each party publishes the sum of its own shares, and only those three numbers are combined.</summary>
    [SecureAverage]
    public double Average(IEnumerable<Share> inputs)
    {
        Share[] receipts = [.. inputs];
        ulong total = 0;
        foreach (var party in parties)
        {
            total = unchecked(total + party.Sum(receipts));
        }

        return unchecked((long)total) / (double)receipts.Length;
    }
}
