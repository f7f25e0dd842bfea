using System.Security.Cryptography;

namespace PayService;

/// <summary>Keeps the ledger's key beside its file, so that the sample needs no set-up. A real key belongs in a secret store.</summary>
internal static class DemoKey
{
    public static async Task<byte[]> ReadOrMakeAsync(string folder)
    {
        string path = Path.Combine(folder, "ledger.key");
        if (!File.Exists(path))
        {
            await File.WriteAllBytesAsync(path, RandomNumberGenerator.GetBytes(32));
        }

        return await File.ReadAllBytesAsync(path);
    }
}
