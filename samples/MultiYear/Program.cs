using MultiYear;
using SecretSharing;

var committee = new Committee();
var salaries = new SyntheticSalaries(seed: 2);
var study = new PanelStudy(committee)
{
    Members = [.. Enumerable.Range(0, PanelStudy.Everybody).Select(_ => committee.Submit(salaries.Next()))],
};

foreach (var (year, average) in study.Averages())
{
    Console.WriteLine($"{year}: the average synthetic salary is ${average:N0}.");
}

Console.WriteLine();
Console.WriteLine(LeakageReport.Markdown);
