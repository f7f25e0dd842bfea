namespace Leakage.Analyzers.Tests;

/// <summary>Helpers that sum their argument. One that nobody calls is LEAK006 by itself, so a case gets only those it names.</summary>
internal static class OptionalMembers
{
    public static string NamedIn(string code, IReadOnlyDictionary<string, string> declarationsByName)
    {
        var named = declarationsByName.Where(member => code.Contains(member.Key, StringComparison.Ordinal));
        return string.Concat(named.Select(member => member.Value + "\n"));
    }
}
