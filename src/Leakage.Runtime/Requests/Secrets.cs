using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Leakage.Runtime.Requests;

/// <summary>What is derived from the user's key: one key for each use, by HKDF. Stored ledgers depend on every byte here.</summary>
internal sealed class Secrets
{
    private const int LeastKeyLength = 16;

    private readonly byte[] idKey;
    private readonly byte[] checksumKey;

    public Secrets(byte[]? key)
    {
        ArgumentNullException.ThrowIfNull(key);
        if (key.Length < LeastKeyLength)
        {
            throw new ArgumentException(
                "The key must have at least 16 bytes. Make one with RandomNumberGenerator.GetBytes(32), and keep it.",
                nameof(key)
            );
        }

        idKey = Derive(key, "Leakage.Runtime ids"u8);
        checksumKey = Derive(key, "Leakage.Runtime checksums"u8);
        KeyCheck = Derive(key, "Leakage.Runtime key check"u8);
    }

    /// <summary>Stored in the clear, to recognise the key by.</summary>
    public byte[] KeyCheck { get; }

    public FieldHash NewIdHash() => new(idKey);

    public FieldHash NewChecksum() => new(checksumKey);

    private static byte[] Derive(byte[] key, ReadOnlySpan<byte> use) =>
        HKDF.DeriveKey(HashAlgorithmName.SHA256, key, SHA256.HashSizeInBytes, salt: null, use.ToArray());
}

/// <summary>HMAC-SHA256 over fields, each with its length in front, so that no two lists of fields hash alike.</summary>
internal sealed class FieldHash(byte[] key) : IDisposable
{
    private readonly IncrementalHash hash = IncrementalHash.CreateHMAC(HashAlgorithmName.SHA256, key);

    public FieldHash Add(string text) => Add(Encoding.UTF8.GetBytes(text));

    public FieldHash Add(ReadOnlySpan<byte> field)
    {
        Span<byte> length = stackalloc byte[sizeof(int)];
        BinaryPrimitives.WriteInt32BigEndian(length, field.Length);
        hash.AppendData(length);
        hash.AppendData(field);
        return this;
    }

    /// <summary>Gives the hash of the fields so far, and starts anew.</summary>
    public byte[] Finish() => hash.GetHashAndReset();

    public void Dispose() => hash.Dispose();
}
