using PayGap;
using SecretSharing;

var committee = new Committee();
var salaries = new SyntheticSalaries(seed: 1);
Share[] Collect(int people) => [.. Enumerable.Range(0, people).Select(_ => committee.Submit(salaries.Next()))];

var study = new PayGapStudy(committee) { Women = Collect(PayGapStudy.LeastWomen), Men = Collect(PayGapStudy.LeastMen) };
double women = study.WomensAverage();
double men = study.MensAverage();

Console.WriteLine($"Average of synthetic salaries: women ${women:N0}, men ${men:N0}, a gap of {1 - women / men:P1}.");
Console.WriteLine();
Console.WriteLine(LeakageReport.Markdown);
