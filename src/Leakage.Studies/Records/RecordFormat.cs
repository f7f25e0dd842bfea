using System.Text;

namespace Leakage.Studies.Records;

/// <summary>
/// The record as the value of an AssemblyMetadata attribute: a version, a colon, and base64 of what
/// <see cref="RecordWriter"/> writes. Assemblies outlive releases, so a change of layout takes a new version, and the
/// old one stays readable.
/// </summary>
internal static class RecordFormat
{
    public const string Key = "Leakage.Record";

    /// <summary>Version 2 adds the entry points, what executions open, and the dimensions of inputs.</summary>
    private const int Version = 2;

    /// <summary>A name in C# may hold half a surrogate pair, on which the default encoding throws.</summary>
    private static readonly Encoding LenientUtf8 = new UTF8Encoding(
        encoderShouldEmitUTF8Identifier: false,
        throwOnInvalidBytes: false
    );

    public static string Write(AssemblyRecord record)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream, LenientUtf8);
        new RecordWriter(writer).Write(record);
        return Prefix(Version) + Convert.ToBase64String(stream.ToArray());
    }

    /// <summary>Null for a later version, or a damaged record.</summary>
    public static AssemblyRecord? Read(string assembly, string text)
    {
        int version = Enumerable
            .Range(1, Version)
            .FirstOrDefault(known => text.StartsWith(Prefix(known), StringComparison.Ordinal));
        if (version == 0)
        {
            return null;
        }

        try
        {
            byte[] bytes = Convert.FromBase64String(text.Substring(Prefix(version).Length));
            using var reader = new BinaryReader(new MemoryStream(bytes), LenientUtf8);
            return new RecordReader(reader, version).Read(assembly);
        }
        catch (Exception damage) when (damage is FormatException or IOException or ArgumentException)
        {
            return null;
        }
    }

    private static string Prefix(int version) => FormattableString.Invariant($"{version}:");
}
