using CityTables;
using SecretSharing;

var committee = new Committee();
var salaries = new SyntheticSalaries(seed: 3);
var study = new CityStudy(committee) { Staff = [.. ReadStaff()] };
var tables = study.Tables().ToList();

Console.WriteLine($"{tables.Count} averages of synthetic salaries are published, among them:");
foreach (var (cell, average) in tables.Where(row => row.Cell.Contains("all", StringComparison.Ordinal)))
{
    Console.WriteLine($"  {cell}: ${average:N0}");
}

Console.WriteLine();
Console.WriteLine(LeakageReport.Markdown);

// Makes up a salary for each person whom headcounts.csv counts.
IEnumerable<Employee> ReadStaff()
{
    string path = Path.Combine(AppContext.BaseDirectory, "headcounts.csv");
    foreach (string line in File.ReadLines(path).Skip(1))
    {
        string[] cells = line.Split(',');
        int count = int.Parse(cells[5]);
        for (int i = 0; i < count; i++)
        {
            yield return new Employee(
                Sex: Enum.Parse<Sex>(cells[0]),
                Race: cells[1],
                Job: cells[2],
                FirstYear: int.Parse(cells[3]),
                LastYear: int.Parse(cells[4]),
                Salary: committee.Submit(salaries.Next())
            );
        }
    }
}
