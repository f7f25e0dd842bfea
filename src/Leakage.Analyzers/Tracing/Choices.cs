namespace Leakage.Analyzers.Tracing;

/// <summary>
/// The loop values and conditional arms of one pass over a call. A pass makes a choice when it first needs one, so loops
/// that the participants do not depend on are never unrolled; the passes then count through all combinations.
/// </summary>
internal sealed class Choices
{
    private readonly List<Choice> made = [];

    /// <summary>Rises whenever a choice is read, which tells whether an expression depends on one.</summary>
    public int Reads { get; private set; }

    public IEnumerable<(string? Name, Value Value, int Index)> Current =>
        made.Select(choice => (choice.Name, choice.Options[choice.Index], choice.Index));

    /// <exception cref="NotRunException">There is nothing to choose from.</exception>
    public Value Choose(SyntaxNode key, string? name, Func<IReadOnlyList<Value>> options)
    {
        Reads++;
        var choice = made.Find(other => other.Key == key);
        if (choice is null)
        {
            choice = new Choice(key, name, options() is { Count: > 0 } some ? some : throw new NotRunException());
            made.Add(choice);
        }

        return choice.Options[choice.Index];
    }

    /// <summary>Moves on to the next combination, if there is one.</summary>
    public bool Advance()
    {
        while (made.Count > 0 && ++made[made.Count - 1].Index == made[made.Count - 1].Options.Count)
        {
            made.RemoveAt(made.Count - 1);
        }

        return made.Count > 0;
    }

    private sealed record Choice(SyntaxNode Key, string? Name, IReadOnlyList<Value> Options)
    {
        public int Index { get; set; }
    }
}

/// <summary>With the choices made, the call is never reached.</summary>
internal sealed class NotRunException : Exception;
