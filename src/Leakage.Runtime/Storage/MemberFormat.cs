using System.Buffers.Binary;
using Leakage.Runtime.Requests;

namespace Leakage.Runtime.Storage;

/// <summary>
/// The members column: one byte that says which fields there are, and then those fields for each member, big-endian.
/// </summary>
internal static class MemberFormat
{
    private const int FieldSize = 8;

    [Flags]
    private enum Fields : byte
    {
        None = 0,
        Version = 1,
        Weight = 2,
    }

    public static byte[] Write(Member[] members)
    {
        var fields = Members.HaveVersions(members) ? Fields.Version : Fields.None;
        if (Array.Exists(members, member => member.Weight != 1))
        {
            fields |= Fields.Weight;
        }

        byte[] bytes = new byte[1 + members.Length * SizeOfMember(fields)];
        bytes[0] = (byte)fields;
        var rest = bytes.AsSpan(1);
        foreach (var (key, weight) in members)
        {
            Put(ref rest, key.PersonHigh);
            Put(ref rest, key.PersonLow);
            if (fields.HasFlag(Fields.Version))
            {
                Put(ref rest, key.Version);
            }

            if (fields.HasFlag(Fields.Weight))
            {
                Put(ref rest, BitConverter.DoubleToUInt64Bits(weight));
            }
        }

        return bytes;
    }

    /// <summary>Null if a later version has added a field.</summary>
    public static Member[]? Read(byte[] bytes)
    {
        var fields = (Fields)bytes[0];
        if ((fields & ~(Fields.Version | Fields.Weight)) != Fields.None)
        {
            return null;
        }

        ReadOnlySpan<byte> rest = bytes.AsSpan(1);
        var members = new Member[rest.Length / SizeOfMember(fields)];
        for (int index = 0; index < members.Length; index++)
        {
            ulong personHigh = Take(ref rest);
            ulong personLow = Take(ref rest);
            ulong version = fields.HasFlag(Fields.Version) ? Take(ref rest) : ValueKey.NoVersion;
            double weight = fields.HasFlag(Fields.Weight) ? BitConverter.UInt64BitsToDouble(Take(ref rest)) : 1;
            members[index] = new Member(new ValueKey(personHigh, personLow, version), weight);
        }

        return members;
    }

    /// <summary>The person takes two fields.</summary>
    private static int SizeOfMember(Fields fields) => FieldSize * (2 + byte.PopCount((byte)fields));

    private static void Put(ref Span<byte> rest, ulong field)
    {
        BinaryPrimitives.WriteUInt64BigEndian(rest, field);
        rest = rest[FieldSize..];
    }

    private static ulong Take(ref ReadOnlySpan<byte> rest)
    {
        ulong field = BinaryPrimitives.ReadUInt64BigEndian(rest);
        rest = rest[FieldSize..];
        return field;
    }
}
