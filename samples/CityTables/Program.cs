using CityTables;
using SecretSharing;

var committee = new Committee();
var salaries = new SyntheticSalaries(seed: 3);
var staff =
    from line in File.ReadLines(Path.Combine(AppContext.BaseDirectory, "headcounts.csv")).Skip(1)
    let row = line.Split(',')
    from _ in Enumerable.Range(0, int.Parse(row[5]))
    select new Employee(
        Enum.Parse<Sex>(row[0]),
        row[1],
        row[2],
        int.Parse(row[3]),
        int.Parse(row[4]),
        committee.Submit(salaries.Next())
    );

var tables = new CityStudy(committee) { Staff = [.. staff] }
    .Tables()
    .ToList();
Console.WriteLine($"{tables.Count} averages of synthetic salaries are published, among them:");
foreach (var (cell, average) in tables.Where(row => row.Cell.Contains("all", StringComparison.Ordinal)))
{
    Console.WriteLine($"  {cell}: ${average:N0}");
}

Console.WriteLine();
Console.WriteLine(LeakageReport.Markdown);
