using System.Diagnostics;
using Leakage.Engine;
using Leakage.Runtime;

namespace Leakage.Benchmarks;

/// <summary>A ledger in a SQLite file. Every admission that is timed includes hashing its ids and a durable commit.</summary>
internal sealed class LedgerBenchmarks : IDisposable
{
    private const int Rounds = 9;

    private static readonly byte[] Key = new byte[32];
    private static readonly Policy Normal = new("pay", Input.Normal(0, 1), Budget.Bits(0.5));
    private static readonly Policy Salary = new("pay", Input.LogNormal(1.6702, 0.145542), Budget.Bits(0.5));

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("leakage-benchmarks");

    public async Task RunAsync()
    {
        await OneMoreAsync("normal", Normal);
        await OneMoreAsync("log-normal", Salary);
        await NewPeopleAsync("normal", Normal);
        await NewPeopleAsync("log-normal", Salary);
    }

    /// <summary>It needs a process to itself, since a peak of memory cannot be reset.</summary>
    public async Task MillionAsync()
    {
        const int People = 1_000_000;
        string path = await FillAsync(People);
        Console.WriteLine($"1,000,000 people in 500 sums take a file of {new FileInfo(path).Length >> 20} MB.");

        var watch = Stopwatch.StartNew();
        await using var ledger = await Ledger.OpenAsync(path, Key);
        PrintStep("Reopening", watch.Elapsed.TotalMilliseconds);

        var random = new Random(1);
        int[] last = Sample(random, People);
        PrintStep("The first admission", await TimeAdmissionAsync(ledger, Normal, Sample(random, People)));
        PrintStep("The next, normal", await TimeAdmissionAsync(ledger, Normal, Sample(random, People)));
        PrintStep("The next, log-normal", await TimeAdmissionAsync(ledger, Salary, last));
        PrintStep("A refusal, log-normal", await TimeRefusalAsync(ledger, Salary, last.Skip(1)));

        watch.Restart();
        await ledger.ReportAsync();
        PrintStep("The report", watch.Elapsed.TotalMilliseconds);
    }

    public void Dispose() => folder.Delete(recursive: true);

    private static string Id(int person) => $"p{person}";

    private static void PrintStep(string step, double milliseconds)
    {
        long peak = Process.GetCurrentProcess().PeakWorkingSet64 >> 20;
        long kept = GC.GetTotalMemory(forceFullCollection: true) >> 20;
        Console.WriteLine($"  {step}: {milliseconds:F0} ms. It keeps {kept} MB, and the peak so far is {peak} MB.");
    }

    private static int[] Sample(Random random, int people)
    {
        var chosen = new HashSet<int>();
        while (chosen.Count < 1_000)
        {
            chosen.Add(random.Next(people));
        }

        return [.. chosen];
    }

    private static async Task<double> TimeAdmissionAsync(Ledger ledger, Policy policy, IEnumerable<int> people)
    {
        var watch = Stopwatch.StartNew();
        await ledger.AdmitAsync(policy, "timed", people, Id, person => person);
        return watch.Elapsed.TotalMilliseconds;
    }

    private static async Task<double> TimeRefusalAsync(Ledger ledger, Policy policy, IEnumerable<int> people)
    {
        var watch = Stopwatch.StartNew();
        var judgement = await ledger.CheckAsync(policy, "timed", people, Id);
        if (judgement.IsWithinBudget)
        {
            throw new InvalidOperationException("The sum was meant to be refused.");
        }

        return watch.Elapsed.TotalMilliseconds;
    }

    /// <summary>The engine alone, on people who are already listed with their sums: no store, no ids, no budgets.</summary>
    private static double TimeAfresh(Input input, List<int>[] sumsByPerson)
    {
        var cohorts = Array.ConvertAll(sumsByPerson, sums => new SparseCohort(
            input,
            1,
            [.. sums],
            [.. sums.Select(_ => 1.0)],
            0.5
        ));
        var watch = Stopwatch.StartNew();
        new LossCalculator(new Attack(), new WorkMeter(CancellationToken.None)).LossesOf(cohorts);
        return watch.Elapsed.TotalMilliseconds;
    }

    private static List<int> SumsOf(int person) =>
        [
            .. Enumerable
                .Range(0, Roster.Columns)
                .Select(column => column * Roster.Groups + Roster.Group(person, column)),
        ];

    private async Task OneMoreAsync(string name, Policy policy)
    {
        const int People = 100_000;
        string path = await FillAsync(People);
        var sumsByPerson = Enumerable.Range(0, People).Select(SumsOf).ToArray();
        var watch = Stopwatch.StartNew();
        await using var ledger = await Ledger.OpenAsync(path, Key);
        double reopening = watch.Elapsed.TotalMilliseconds;

        var random = new Random(1);
        var admissions = new List<double>();
        var refusals = new List<double>();
        var afresh = new List<double>();
        for (int round = 0; round < 2 * Rounds; round++)
        {
            int[] people = Sample(random, People);
            Array.ForEach(people, person => sumsByPerson[person].Add(Roster.Columns * Roster.Groups + round));
            GC.Collect();
            admissions.Add(await TimeAdmissionAsync(ledger, policy, people));
            GC.Collect();
            refusals.Add(await TimeRefusalAsync(ledger, policy, people.Skip(1)));
            GC.Collect();
            afresh.Add(TimeAfresh(policy.Input, sumsByPerson));
        }

        // The first half warms up.
        double admission = Timing.Median(admissions.Skip(Rounds));
        double baseline = Timing.Median(afresh.Skip(Rounds));
        Console.WriteLine(
            $"1,000 more in 100,000 people and 500 sums, {name}: {admission:F1} ms, {admission / baseline:F2} of judging afresh ({baseline:F0} ms). "
                + $"A refusal takes {Timing.Median(refusals.Skip(Rounds)) / baseline:F2} of it. "
                + $"Reopening took {reopening:F0} ms, and the first admission after it {admissions[0]:F0} ms."
        );
    }

    /// <summary>The two ledgers take turns, so that a busy moment hits both alike.</summary>
    private async Task NewPeopleAsync(string name, Policy policy)
    {
        const int Size = 50;
        await using var young = await WithDisjointSumsAsync(10, Size);
        await using var old = await WithDisjointSumsAsync(10_000, Size);
        var afterFew = new List<double>();
        var afterMany = new List<double>();
        for (int round = 1; round <= 10 * Rounds; round++)
        {
            var people = Enumerable.Range(-round * Size, Size);
            afterFew.Add(await TimeAdmissionAsync(young, policy, people));
            afterMany.Add(await TimeAdmissionAsync(old, policy, people));
        }

        double few = Timing.Median(afterFew);
        double many = Timing.Median(afterMany);
        Console.WriteLine(
            $"50 new people, {name}: {many:F1} ms after 10,000 sums, {many / few:F2} of the {few:F1} ms after 10."
        );
    }

    private async Task<Ledger> WithDisjointSumsAsync(int sums, int size)
    {
        var ledger = await Ledger.OpenAsync(NewPath(), Key);
        var cells = Enumerable.Range(0, sums * size).GroupBy(person => $"sum {person / size}");
        await ledger.AdmitCellsAsync(Normal, cells, Id, person => person);
        return ledger;
    }

    /// <summary>A closed ledger in which everybody is in 5 of 500 sums.</summary>
    private async Task<string> FillAsync(int people)
    {
        string path = NewPath();
        await using var ledger = await Ledger.OpenAsync(path, Key);
        for (int column = 0; column < Roster.Columns; column++)
        {
            foreach (var group in Enumerable.Range(0, people).GroupBy(person => Roster.Group(person, column)))
            {
                await ledger.RecordAsync(Normal, $"{column}.{group.Key}", group, Id);
            }
        }

        return path;
    }

    private string NewPath() => Path.Combine(folder.FullName, $"{folder.GetFiles().Length}.db");
}
