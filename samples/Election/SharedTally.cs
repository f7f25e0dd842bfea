using System.Security.Cryptography;
using Leakage;

namespace Election;

/// <summary>
/// A count for each candidate, split into one random share for each trustee. The shares of a count add up to it, modulo
/// 2^32, and any fewer than all of them say nothing. Here one process plays every trustee.
/// </summary>
internal sealed class SharedTally
{
    public const int Candidates = 3;
    private const int Trustees = 3;

    private readonly uint[,] shares = new uint[Trustees, Candidates];

    /// <summary>A ballot is a tally of one vote.</summary>
    public static SharedTally Cast(int candidate)
    {
        var ballot = new SharedTally();
        for (int column = 0; column < Candidates; column++)
        {
            uint rest = column == candidate ? 1u : 0u;
            for (int trustee = 1; trustee < Trustees; trustee++)
            {
                uint share = BitConverter.ToUInt32(RandomNumberGenerator.GetBytes(sizeof(uint)));
                ballot.shares[trustee, column] = share;
                rest = unchecked(rest - share);
            }

            ballot.shares[0, column] = rest;
        }

        return ballot;
    }

    /// <summary>Each trustee adds their own shares, and learns nothing by it.</summary>
    [SecureAdd(Into = "this")]
    public void Add(SharedTally other)
    {
        for (int trustee = 0; trustee < Trustees; trustee++)
        {
            for (int column = 0; column < Candidates; column++)
            {
                shares[trustee, column] = unchecked(shares[trustee, column] + other.shares[trustee, column]);
            }
        }
    }

    /// <summary>The trustees publish their shares, which reveals the votes for each candidate.</summary>
    [SecureHistogram]
    public uint[] Open()
    {
        uint[] votes = new uint[Candidates];
        for (int trustee = 0; trustee < Trustees; trustee++)
        {
            for (int column = 0; column < Candidates; column++)
            {
                votes[column] = unchecked(votes[column] + shares[trustee, column]);
            }
        }

        return votes;
    }
}
