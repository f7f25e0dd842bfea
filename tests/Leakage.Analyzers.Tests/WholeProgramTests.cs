using System.Globalization;
using System.Reflection;
using Leakage.Analyzers.Hosting;
using Leakage.Studies.Model;

namespace Leakage.Analyzers.Tests;

/// <summary>Runs random programs with a recording sum. One with no diagnostic must have revealed only sums that were judged.</summary>
public class WholeProgramTests
{
    private static readonly int Programs = int.Parse(
        Environment.GetEnvironmentVariable("LEAKAGE_FUZZ_ROUNDS") ?? "150",
        CultureInfo.InvariantCulture
    );

    private static readonly (bool Flag, int Number)[] Arguments =
    [
        (false, 0),
        (true, 0),
        (false, 1),
        (true, 1),
        (false, 3),
        (true, 2),
    ];

    [Fact]
    public void A_program_without_a_diagnostic_reveals_only_sums_that_were_judged()
    {
        var random = new Random(20261221);
        List<string> sources =
        [
            .. Enumerable.Range(0, Programs).Select(index => new RandomProgram(random).Write($"P{index}")),
        ];
        var project = new UserProject([.. sources, RandomProgram.Shared]) { HasLibrary = false };
        var compilation = project.Compile();
        var (reading, locations) = ProjectReader.Read(
            compilation,
            [],
            BuildSettings.From(project.Options),
            CancellationToken.None
        );
        var assembly = new Built(compilation, []).Load("Recorder").Assembly;
        var reportedFiles = reading.Findings.Select(finding => locations[finding.Site].SourceTree).ToHashSet();

        var silent = Enumerable
            .Range(0, Programs)
            .Where(index => !reportedFiles.Contains(compilation.SyntaxTrees[index]))
            .ToList();
        foreach (int index in silent)
        {
            var executions = reading.Study.Executions.Where(execution =>
                locations[execution.Site].SourceTree == compilation.SyntaxTrees[index]
            );
            var unjudged = RevealedBy(assembly, $"P{index}").Except(executions.Select(PeopleIn)).ToList();

            Assert.True(unjudged.Count == 0, $"Not judged: {string.Join("; ", unjudged)}\n{sources[index]}");
        }

        // Both kinds must occur, or the test would show nothing.
        Assert.InRange(silent.Count, Programs / 4, Programs - Programs / 10);
    }

    private static string PeopleIn(ExecutionModel execution)
    {
        var people = execution.Slices.SelectMany(slice =>
            Enumerable.Range((int)slice.Start, (int)slice.Count).Select(index => $"{slice.Set[^1]}{index}")
        );
        return string.Join(' ', people.Order(StringComparer.Ordinal));
    }

    private static List<string> RevealedBy(Assembly assembly, string program)
    {
        var sums = (List<string>)assembly.GetType("Recorder").GetField("Sums").GetValue(null);
        var type = assembly.GetType(program);
        sums.Clear();

        // One object serves every call, as in a service.
        object study = Activator.CreateInstance(type);
        foreach (var (flag, number) in Arguments)
        {
            type.GetMethod("Run").Invoke(study, [flag, number]);
        }

        return sums.FindAll(sum => sum.Length > 0);
    }
}
