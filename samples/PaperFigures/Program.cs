using PaperFigures;

const string Caption = "What a second execution of 10 spectators adds to the loss";
string path = args.Length == 1 ? args[0] : Path.Combine(AppContext.BaseDirectory, "figures.html");
var charts = SingleExecution.Charts().Concat(RepeatedExecutions.Charts()).ToList();
string[][] table = RepeatedExecutions.Table();

string tableRows = string.Concat(table.Select(row => $"<tr><td>{string.Join("<td>", row)}"));
string figures = string.Concat(charts.Select(chart => chart.ToHtml()));
File.WriteAllText(
    path,
    $$"""
    <!doctype html>
    <html lang="en"><meta charset="utf-8"><title>The paper's figures, redrawn</title>
    <style>body { font-family: sans-serif; } figure { display: inline-block; width: 420px; margin: 12px; vertical-align: top; } td { padding: 4px 24px; text-align: right; }</style>
    <h1>The figures of Baccarini, Blanton and Zou (2024), redrawn</h1>
    <table><caption>{{Caption}}</caption>{{tableRows}}</table>
    {{figures}}
    """
);

Console.WriteLine(Caption);
foreach (string[] row in table)
{
    Console.WriteLine(string.Concat(row.Select(cell => cell.PadLeft(9))));
}

Console.WriteLine($"{charts.Count} charts are in {path}");
