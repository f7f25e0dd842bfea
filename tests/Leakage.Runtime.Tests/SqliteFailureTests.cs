using static Leakage.Runtime.Tests.Support.Sums;

namespace Leakage.Runtime.Tests;

public sealed class SqliteFailureTests() : FailureTests(StoreKind.Sqlite)
{
    [Fact]
    public async Task A_missing_folder_is_named()
    {
        string path = Path.Combine((await StoreAsync()).Name, "no such folder", "ledger.db");

        var failure = await FailsAsync(LedgerFailure.Unavailable, () => Ledger.OpenAsync(path, TestStore.Key));

        Assert.Contains(path, failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_file_that_is_no_database_is_left_alone()
    {
        string path = (await StoreAsync()).Location;
        string text = string.Concat(Enumerable.Repeat("id,salary\n", 100));
        await File.WriteAllTextAsync(path, text);

        await FailsAsync(LedgerFailure.Damaged, () => OpenAsync());

        Assert.Equal(text, await File.ReadAllTextAsync(path));
    }

    [Fact]
    public async Task No_flipped_bit_and_no_cut_makes_a_release_vanish()
    {
        var store = await StoreAsync();
        await (await OpenAsync()).AdmitAsync("before", People(0, 400));
        byte[] whole = await File.ReadAllBytesAsync(store.Location);

        var random = new Random(1);
        int[] inUse = [.. Enumerable.Range(0, whole.Length).Where(index => whole[index] != 0)];
        for (int trial = 0; trial < 300; trial++)
        {
            byte[] damaged = trial % 10 == 0 ? whole[..random.Next(2, whole.Length)] : [.. whole];
            if (damaged.Length == whole.Length)
            {
                damaged[inUse[random.Next(inUse.Length)]] ^= (byte)(1 << random.Next(8));
            }

            await File.WriteAllBytesAsync(store.Location, damaged);
            var outcome = await Record.ExceptionAsync(async () =>
            {
                await using var ledger = await store.OpenAsync();
                await ledger.AdmitAsync("after", People(0, 401));
            });
            Assert.True(outcome is LedgerException or ReleaseRefusedException, $"Trial {trial}: {outcome}");
        }
    }

    [Fact]
    public async Task An_open_ledger_notices_that_its_file_is_removed_or_rolled_back()
    {
        var store = await StoreAsync();
        var ledger = await OpenAsync();
        byte[] backup = await File.ReadAllBytesAsync(store.Location);
        await ledger.AdmitAsync("before", People(0, 20));

        File.Delete(store.Location);
        await FailsAsync(LedgerFailure.Unavailable, () => ledger.AdmitAsync("others", People(100, 20)));
        await File.WriteAllBytesAsync(store.Location, backup);
        await FailsAsync(LedgerFailure.Damaged, () => ledger.AdmitAsync("others", People(100, 20)));
    }

    [SkippableFact]
    public async Task A_full_disk_admits_nothing_and_loses_nothing()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "The disk is made to look full by a limit of Linux's.");
        var store = await StoreAsync();

        // Writes beyond 100 KB fail, in the middle of the transaction.
        using var worker = await Worker.StartAsync(
            store,
            "bash",
            "-c",
            "trap '' XFSZ; ulimit -f 100; exec \"$@\"",
            "bash"
        );

        Assert.Equal("admitted", await worker.AdmitAsync("small", 0, 20));
        Assert.Equal("Unavailable", await worker.AdmitAsync("large", 100, 20_000));
        Assert.Equal("refused", await worker.AdmitAsync("small+1", 0, 21));
        Assert.Equal("admitted", await worker.AdmitAsync("part", 100, 20));
        Assert.Equal(["small", "part"], await (await OpenAsync()).NamesOnRecordAsync());
    }

    [SkippableFact]
    public async Task A_read_only_file_opens_and_admits_nothing_new()
    {
        Skip.If(
            Environment.IsPrivilegedProcess && !OperatingSystem.IsLinux(),
            "An administrator can write to any file."
        );
        var store = await StoreAsync();
        await (await OpenAsync()).AdmitAsync("before", People(0, 20));
        File.SetAttributes(store.Location, FileAttributes.ReadOnly);

        // Root gives up its right to write to files that are read-only.
        string[] launcher = Environment.IsPrivilegedProcess
            ? ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-all"]
            : [];
        using var worker = await Worker.StartAsync(store, launcher);
        string answer = await worker.AdmitAsync("new", 100, 20);
        File.SetAttributes(store.Location, FileAttributes.Normal);

        Assert.Equal("Unavailable", answer);
        Assert.Equal(1, await store.CountReleasesAsync());
    }
}
