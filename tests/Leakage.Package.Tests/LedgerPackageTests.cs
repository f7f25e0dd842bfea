using System.IO.Compression;
using System.Xml.Linq;

namespace Leakage.Package.Tests;

[Collection(nameof(Feed))]
public sealed class LedgerPackageTests(Feed feed)
{
    [Fact]
    public void Each_package_pins_the_one_whose_internals_it_uses()
    {
        string exact = $"[{Checkout.Version}]";

        Assert.Equal([("Leakage.Engine", exact)], LeakageDependencies("Leakage.Runtime"));
        Assert.Equal([("Leakage.Runtime", exact)], LeakageDependencies("Leakage.Runtime.Postgres"));
        Assert.Empty(LeakageDependencies("Leakage.Analyzers"));
    }

    [Fact]
    public async Task All_four_packages_work_in_one_program()
    {
        string[] packages = ["Leakage.Analyzers", "Leakage.Engine", "Leakage.Runtime", "Leakage.Runtime.Postgres"];
        string items = string.Concat(packages.Select(id => Consumer.Reference(id, Checkout.Version)));
        const string Properties =
            "<OutputType>Exe</OutputType><ImplicitUsings>enable</ImplicitUsings><Nullable>enable</Nullable>";
        var app = new Consumer(feed, "AllFour", Properties, items).Write(
            "Program.cs",
            """
            using Leakage;
            using Leakage.Engine;
            using Leakage.Runtime;

            // Choosing a store connects to nothing, and the later choice wins.
            var options = new LedgerOptions { Key = new byte[32] }.UsePostgres("Host=unused").UseSqlite("ledger.db");
            await using var ledger = await Ledger.OpenAsync(options);
            var cells = Enumerable.Range(0, 11).GroupBy(person => person < 6 ? "six" : "five");
            var table = await ledger.AdmitCellsAsync(Policies.Salary(), cells, person => $"{person}", person => person);
            var report = await ledger.ReportAsync();
            double alone = Loss.Of(Policies.Salary().Input, 6).Bits;
            Console.WriteLine(FormattableString.Invariant(
                $"{table.Admitted["six"].WorstLoss.Bits:F3} {alone:F3} {table.Withheld.Single()} {report.IsWithinBudget}"));

            static partial class Policies
            {
                [GeneratedPolicy("salary"), LossBudget(Percent = 5)]
                [PrivateInput(Distribution.LogNormal, Mu = 1.6702, SigmaSquared = 0.145542, Resolution = 1)]
                public static partial Policy Salary();
            }

            // These would collide with types inside Leakage.Runtime's package, if the compiler saw those.
            namespace Leakage.Reporting { public class Report; }
            namespace Leakage.Tables { public class Table { public Reporting.Report? Report { get; init; } } }
            """
        );

        (await app.BuildAsync()).Expect();

        Assert.Equal("0.137 0.137 five True", await app.RunAsync());
    }

    private List<(string Id, string Version)> LeakageDependencies(string package)
    {
        using var archive = ZipFile.OpenRead(feed.Package(package));
        using var manifest = archive.GetEntry(package + ".nuspec").Open();
        var dependencies = XDocument
            .Load(manifest)
            .Descendants()
            .Where(element => element.Name.LocalName == "dependency");
        return
        [
            .. dependencies
                .Select(element => (Id: element.Attribute("id").Value, element.Attribute("version").Value))
                .Where(dependency => dependency.Id.StartsWith("Leakage", StringComparison.Ordinal)),
        ];
    }
}
