using CityTables;
using SecretSharing;

var committee = new Committee();
var salaries = new SyntheticSalaries(seed: 3);
string path = Path.Combine(AppContext.BaseDirectory, "headcounts.csv");
var rows = File.ReadLines(path).Skip(1).Select(line => line.Split(','));

// Makes up a salary for each person whom the file counts.
var rowOfEachPerson = rows.SelectMany(cells => Enumerable.Repeat(cells, int.Parse(cells[5])));
var staff = rowOfEachPerson.Select(cells => new Employee(
    Sex: Enum.Parse<Sex>(cells[0]),
    Race: cells[1],
    Job: cells[2],
    FirstYear: int.Parse(cells[3]),
    LastYear: int.Parse(cells[4]),
    Salary: committee.Submit(salaries.Next())
));

var study = new CityStudy(committee) { Staff = [.. staff] };
var tables = study.Tables().ToList();
Console.WriteLine($"{tables.Count} averages of synthetic salaries are published, among them:");
foreach (var (cell, average) in tables.Where(row => row.Cell.Contains("all", StringComparison.Ordinal)))
{
    Console.WriteLine($"  {cell}: ${average:N0}");
}

Console.WriteLine();
Console.WriteLine(LeakageReport.Markdown);
