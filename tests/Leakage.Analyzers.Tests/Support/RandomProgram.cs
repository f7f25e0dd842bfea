namespace Leakage.Analyzers.Tests.Support;

/// <summary>
/// Writes a random class over two declared sets, with several methods, loops, conditions and changes. Its Open method is
/// the marked one, and records who was in each call.
/// </summary>
internal sealed class RandomProgram(Random random)
{
    public const string Shared = """
        public sealed record Person(string Set, int Index);
        public static class Recorder
        {
            public static readonly List<string> Sums = new();
            public static Person[] People(string set, int count) => Enumerable.Range(0, count).Select(index => new Person(set, index)).ToArray();
            [SecureSum] public static int Open(IEnumerable<Person> inputs) { Sums.Add(string.Join(" ", inputs.Select(p => p.Set + p.Index).Order(StringComparer.Ordinal))); return 0; }
        }
        """;

    private const int Helpers = 2;

    private int names;

    /// <summary>A helper calls only those after it, so that every program ends.</summary>
    private int firstCallableHelper;

    public string Write(string name)
    {
        var helpers = Enumerable.Range(0, Helpers).Select(WriteHelper).ToList();
        firstCallableHelper = 0;
        return $$"""
            {{TracedShapeTests.Lenient}} class {{name}}
            {
                [Participants(6)] List<Person> A = [.. Recorder.People("A", 6)];
                [Participants(4)] Person[] B = Recorder.People("B", 4);
                List<Person> kept = [];
                {{string.Join('\n', helpers)}}
                public void Run(bool flag, int number) { var list = A.ToList(); int size = 2; IEnumerable<Person> some = B; {{Block(
                2,
                4
            )}} Recorder.Open({{People(1)}}); }
            }
            """;
    }

    private string WriteHelper(int index)
    {
        firstCallableHelper = index + 1;
        return $"IEnumerable<Person> Help{index}(List<Person> list, IEnumerable<Person> some, int size, bool flag, int number) {{ {Block(1, 2)} return {People(1)}; }}";
    }

    private string Block(int depth, int most) =>
        string.Join(' ', Enumerable.Range(0, random.Next(1, most + 1)).Select(_ => Statement(depth)));

    private string Statement(int depth)
    {
        if (random.Next(14) == 0)
        {
            return UntraceableStatement(depth);
        }

        string variable = $"v{names++}";
        return random.Next(depth == 0 ? 8 : 15) switch
        {
            0 or 1 => $"Recorder.Open({People(2)});",
            2 => $"some = {People(2)}.ToArray();",
            3 => $"size = {Count()} + 1;",
            4 => $"list.Add(B[{random.Next(4)}]);",
            5 => $"list.AddRange({People(1)}.ToArray());",
            6 => $"foreach (var {variable} in {People(1)}.ToArray()) list.Add({variable});",
            7 => $"var {variable} = list.Skip({Count()}); list.Add(B[0]); Recorder.Open({variable});",
            8 => $"if ({Condition()}) {{ {Block(depth - 1, 2)} }} else {{ {Block(depth - 1, 1)} }}",
            9 =>
                $"for (int {variable} = 0; {variable} < {random.Next(4)}; {variable}++) {{ size = {variable}; {Block(depth - 1, 2)} }}",
            10 =>
                $"foreach (int {variable} in new[] {{ 1, 2, 3 }}) {{ if ({Condition()}) {Pick("continue", "break")}; size += {variable}; {Block(depth - 1, 1)} }}",
            11 => $"void {variable}() {{ {Block(depth - 1, 2)} }} {variable}();",
            12 =>
                $"switch ({Pick("size", "number")}) {{ case 1: {{ {Block(depth - 1, 1)} }} break; default: list = list.Take(5).ToList(); break; }}",
            13 => $"{{ var {variable} = list; {variable}.Clear(); {variable}.AddRange(A.Skip(1)); }}",
            _ => $"Action {variable} = () => {{ {Block(depth - 1, 1)} }}; size++; {variable}();",
        };
    }

    private string UntraceableStatement(int depth)
    {
        string variable = $"v{names++}";
        return random.Next(9) switch
        {
            0 => "if (list.Count > 0) list.RemoveAt(0);",
            1 => "A.Add(B[0]);",
            2 => "A.Reverse();",
            3 => "kept = list;",
            4 => "kept.Add(B[1]);",
            5 => "list.Reverse();",
            6 => $"foreach (var {variable} in B) {{ if ({Condition()}) continue; list.Add({variable}); size++; }}",
            7 => $"try {{ list.Add(B[2]); _ = 1 / number; {Block(0, 1)} }} catch (DivideByZeroException) {{ }}",
            _ =>
                $"for (int {variable} = 0; {variable} < number; {variable}++) {{ {Block(Math.Max(0, depth - 1), 1)} }}",
        };
    }

    private string People(int depth) =>
        random.Next(depth == 0 ? 4 : 10) switch
        {
            0 => "A.AsEnumerable()",
            1 => "B.AsEnumerable()",
            2 => "list.AsEnumerable()",
            3 => "some",
            4 => $"{People(depth - 1)}.Skip({Count()})",
            5 => $"{People(depth - 1)}.Take({Count()})",
            6 => $"{People(depth - 1)}.Concat({People(depth - 1)})",
            7 => $"({Condition()} ? {People(depth - 1)} : {People(depth - 1)})",
            _ when firstCallableHelper < Helpers =>
                $"Help{random.Next(firstCallableHelper, Helpers)}(list, {People(depth - 1)}, {Count()}, flag, number).ToArray().AsEnumerable()",
            _ => "some",
        };

    private string Count() => Pick("size", $"{random.Next(4)}");

    private string Condition() => Pick("flag", "!flag", "size > 2", "size % 2 == 0", "number > 1", "flag && size < 3");

    private string Pick(params string[] choices) => choices[random.Next(choices.Length)];
}
