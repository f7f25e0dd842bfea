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
    public static Recipe Of(IEnumerable<(int Row, Rational Coefficient)> terms) =>
        new([
            .. terms
                .GroupBy(
                    term => term.Row,
                    (row, same) =>
                        (Row: row, Coefficient: same.Aggregate(Rational.Zero, (sum, term) => sum + term.Coefficient))
                )
                .Where(term => !term.Coefficient.IsZero)
                .OrderBy(term => term.Row),
        ]);

    public Recipe Renumbered(int[] rows) =>
        this with
        {
            Terms = [.. Terms.Select(term => (rows[term.Row], term.Coefficient))],
        };

    /// <summary>What the combination makes of a direction.</summary>
    public Rational Apply(Direction column) =>
        Terms.Aggregate(Rational.Zero, (sum, term) =>
            Array.BinarySearch(column.Rows, term.Row) is >= 0 and var entry
                ? sum + term.Coefficient * column.Exact(entry)
                : sum
        );

    /// <summary>The same recipe with whole coefficients.</summary>
    public Recipe InIntegers()
    {
        var factor = Terms.Aggregate(BigInteger.One, (lcm, term) => Rational.Lcm(lcm, term.Coefficient.Denominator));
        return this with
        {
            Terms = [.. Terms.Select(term => (term.Row, term.Coefficient * factor))],
            Modulus = Modulus * (double)factor,
        };
    }
}
