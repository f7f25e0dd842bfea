using System.Numerics;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Designs;

/// <summary>
/// A combination of outputs that gives an input away, up to known constants: as it stands, by its remainder where
/// <c>Modulus</c> is not 0, or by <c>Decoding</c> a value that no two inputs share.
/// </summary>
internal sealed record Recipe(
    IReadOnlyList<(int Row, Rational Coefficient)> Terms,
    double Modulus = 0,
    bool Decoding = false
)
{
    /// <summary>Adds up the terms on each row.</summary>
    public static Recipe Of(IEnumerable<(int Row, Rational Coefficient)> terms)
    {
        var byRow = new SortedDictionary<int, Rational>();
        foreach (var (row, coefficient) in terms)
        {
            byRow[row] = byRow.TryGetValue(row, out var known) ? known + coefficient : coefficient;
        }

        return new Recipe([.. byRow.Where(pair => !pair.Value.IsZero).Select(pair => (pair.Key, pair.Value))]);
    }

    public Recipe Renumbered(int[] rows) =>
        this with
        {
            Terms = [.. Terms.Select(term => (rows[term.Row], term.Coefficient))],
        };

    /// <summary>What the combination makes of a direction.</summary>
    public Rational Apply(Direction column) =>
        Terms.Aggregate(Rational.Zero, (sum, term) => sum + term.Coefficient * column.ExactOnRow(term.Row));

    /// <summary>The same recipe with whole coefficients.</summary>
    public Recipe InIntegers()
    {
        var factor = Rational.CommonDenominator(Terms.Select(term => term.Coefficient));
        return this with
        {
            Terms = [.. Terms.Select(term => (term.Row, term.Coefficient * factor))],
            Modulus = Modulus * (double)factor,
        };
    }
}
