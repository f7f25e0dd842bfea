using System.Runtime.CompilerServices;

namespace Leakage.Analyzers.Tracing;

/// <summary>A value that is known only at run time. Two are equal only if they are one and the same.</summary>
/// <param name="Reason">Why it is not known.</param>
/// <param name="Origins">The declared sets and undeclared collections that it may have been computed from.</param>
internal record Unknown(Reason Reason, EquatableArray<Population> Origins) : Value
{
    public long Birth { get; } = Clock.Tick();

    /// <summary>For an integer that lies a known distance from another unknown one, as <c>n - 1</c> does.</summary>
    public Position? Position { get; init; }

    /// <summary>The collection whose length it is.</summary>
    public Sequence? LengthOf { get; init; }

    /// <summary>For the counter of a loop over a collection: the position of the person being visited.</summary>
    public Visit? PositionIn { get; init; }

    /// <summary>Whether a caller handed it in, so that it may be somebody's input and is no made-up number.</summary>
    public bool IsHandedIn { get; init; }

    /// <summary>Whether it came out of code without source, such as a cryptographic library.</summary>
    public bool IsFromLibrary { get; init; }

    /// <summary>Whether it is a share or ciphertext of nothing, such as <c>Share.Zero</c>.</summary>
    public bool IsNeutral { get; init; }

    /// <summary>For the result of a sum inside a marked method: the call, if it took only a part of the inputs.</summary>
    public IOperation? PartialSum { get; init; }

    public static Unknown From(Reason reason, params IEnumerable<Value> sources) =>
        new(reason, Tracing.Origins.Of(sources));

    public virtual bool Equals(Unknown? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => RuntimeHelpers.GetHashCode(this);
}

/// <summary>How much the code shows of a function of an input, from least to most.</summary>
internal enum Distortion
{
    /// <summary>Arithmetic that may well be an encoding or an encryption.</summary>
    Encoded,

    /// <summary>A limit, a threshold or another function that usually loses the value.</summary>
    Reshaped,

    /// <summary>The input times itself.</summary>
    Squared,

    /// <summary>The input for some people, and a constant for others.</summary>
    Masked,
}

/// <summary>A function of the visited person's input that is not linear.</summary>
internal sealed record Derived(Secret Input, Distortion Distortion, Reason Reason)
    : Unknown(Reason, Input.Visit.Population.Roots)
{
    public Shape Shape { get; init; }

    /// <summary>The same object for the results of one selector that was applied to plain inputs, in whatever run.</summary>
    public object? Selection { get; init; }

    /// <summary>Whether the code shows that a sum of it is no sum of the inputs.</summary>
    public bool IsContradiction => Distortion >= Distortion.Squared;
}

/// <summary>
/// A variable or collection in a loop whose rounds are not counted out: whatever it held before this round, with
/// <c>Additions</c> on top.
/// </summary>
internal sealed record Growing(
    Accumulation Accumulation,
    EquatableArray<Addition> Additions,
    Reason Reason,
    EquatableArray<Population> Origins
) : Unknown(Reason, Origins)
{
    public Growing Plus(Addition addition) =>
        this with
        {
            Additions = [.. Additions, addition],
            Origins = Tracing.Origins.Of([this, addition.Value]),
        };
}

/// <summary>Stands for one variable in one loop. <c>GuardCount</c> is the number of conditions around that loop.</summary>
internal sealed class Accumulation(int guardCount)
{
    public int GuardCount => guardCount;
}

/// <summary>An element or a term that a round adds, if the condition holds.</summary>
internal sealed class Addition(Value value, Value condition, bool isElement)
{
    public Value Value => value;

    public Value Condition => condition;

    /// <summary>Whether it goes into a collection, as opposed to a total.</summary>
    public bool IsElement => isElement;

    /// <summary>Whether it is written at the visited person's position, instead of being added at the end.</summary>
    public bool IsByPosition { get; init; }
}

/// <summary>Orders what the interpreter makes, so that it can tell what is older than a loop.</summary>
internal static class Clock
{
    private static long now;

    public static long Tick() => Interlocked.Increment(ref now);
}
