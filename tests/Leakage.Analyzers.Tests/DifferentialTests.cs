using Leakage.Analyzers.Hosting;

namespace Leakage.Analyzers.Tests;

/// <summary>Runs random expressions on real collections of labelled people, and compares who they hold with what the tracer says.</summary>
public class DifferentialTests
{
    private const int Cases = 400;

    private static readonly (string Name, int Count)[] Sets = [("A", 7), ("B", 5), ("C", 9)];

    [Fact]
    public void The_tracer_finds_who_is_really_in_each_sum()
    {
        var random = new Random(20240619);
        List<string> expressions = [.. Enumerable.Range(0, Cases).Select(_ => Weighted(random))];
        var project = new UserProject(
            $$"""
            public sealed record Person(string Set, int Index, int Weight = 1) { public static Person operator *(Person person, int by) => person with { Weight = person.Weight * by }; }
            {{TracedShapeTests.Lenient}} public static class S
            {
                {{string.Concat(
                Sets.Select(set =>
                    $"[Participants(\"{set.Name}\", {set.Count})] static Person[] {set.Name} = Enumerable.Range(0, {set.Count}).Select(i => new Person(\"{set.Name}\", i)).ToArray();"
                )
            )}}
                [SecureSum] static (string, int, int)[] Open(IEnumerable<Person> inputs) => inputs.Select(person => (person.Set, person.Index, person.Weight)).ToArray();
                {{string.Join(
                '\n',
                expressions.Select((expression, i) => $"public static object Case{i}() => Open({expression});")
            )}}
            }
            """
        );
        var compilation = project.Compile();
        var reading = ProjectReader
            .Read(compilation, [], BuildSettings.From(project.Options), CancellationToken.None)
            .Reading;
        var type = new Built(compilation, []).Load("S");

        Assert.Empty(reading.Findings);
        Assert.True(reading.Study.Executions.Count > Cases / 2);
        for (int i = 0; i < Cases; i++)
        {
            string name = $"Case{i}";
            var traced = reading
                .Study.Executions.Where(execution => execution.Name == "S." + name)
                .SelectMany(execution => execution.Slices)
                .SelectMany(slice =>
                    Enumerable
                        .Range((int)slice.Start, (int)slice.Count)
                        .Select(index => (slice.Set[^1..], index, (int)slice.Weight))
                );
            Assert.True(
                traced.SequenceEqual(((string, int, int)[])type.GetMethod(name).Invoke(null, null)),
                expressions[i]
            );
        }
    }

    private static string Weighted(Random random) =>
        random.Next(3) == 0
            ? $"{Expression(random, 2)}.Select(x => x * {random.Next(2, 5)}).Concat({Expression(random, 2)}).Skip({random.Next(4)})"
            : Expression(random, 4);

    private static string Expression(Random random, int depth)
    {
        var (set, count) = Sets[random.Next(Sets.Length)];
        int from = random.Next(count),
            number = random.Next(-1, 9),
            other = random.Next(5);
        string Inner() => Expression(random, depth - 1);
        return (depth == 0 ? random.Next(4) : random.Next(20)) switch
        {
            0 => $"{set}[{from}..]",
            1 => $"{set}[..^{from}]",
            2 => $"{set}.AsSpan({from}, {count - from}).ToArray()",
            3 => $"{set}",
            4 => $"{Inner()}.Concat({Inner()})",
            5 => $"{Inner()}.Append({set}[{from}])",
            6 => $"{Inner()}.Prepend({set}[^{from + 1}])",
            7 => $"{Inner()}.Union({Inner()})",
            8 => $"{Inner()}.Except({Inner()})",
            9 => $"{Inner()}.Intersect({Inner()})",
            10 => $"{Inner()}.Distinct()",
            11 => $"{Inner()}.Take({number})",
            12 => $"{Inner()}.Skip({number})",
            13 => $"{Inner()}.TakeLast({number})",
            14 => $"{Inner()}.SkipLast({number})",
            15 => $"{Inner()}.Take({(other % 2 == 0 ? "^" : "")}{other + 2}..{(from % 2 == 0 ? "^" : "")}{from})",
            16 => $"((Person[])[.. {Inner()}, {set}[{from}], .. {Inner()}])",
            17 => $"(from p{depth} in {Inner()} select p{depth}).ToList()",
            18 => $"new List<Person>({Inner()}) {{ {set}.First(), {set}.ElementAt({from}) }}",
            _ => $"{Inner()}.Select(x => x).ToArray()",
        };
    }
}
