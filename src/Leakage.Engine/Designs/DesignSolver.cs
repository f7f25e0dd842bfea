using Leakage.Engine.Bounds;
using Leakage.Engine.Numerics;
using Leakage.Engine.Sums;

namespace Leakage.Engine.Designs;

/// <summary>
/// Finds every cohort's loss under one attack. A design falls into independent components, and each of those into the
/// columns whose own sums are revealed, which are one-dimensional problems, and a core that is not.
/// </summary>
internal sealed class DesignSolver(Attack attack, WorkMeter meter, bool onlyProves)
{
    private const int ManyComponents = 16;

    private readonly SumSolver solver = new(attack.Metric, meter);

    /// <summary>A recipe found in the core still holds the revealed columns' sums; this takes them out.</summary>
    private static Recipe? WithoutRevealed(Recipe recipe, Design design, Dictionary<int, Func<Recipe?>> revealed)
    {
        var terms = recipe.Terms.ToList();
        foreach (var pair in revealed)
        {
            var times = recipe.Apply(design.Columns[pair.Key]);
            if (!times.IsZero)
            {
                if (pair.Value() is not { } own)
                {
                    return null;
                }

                terms.AddRange(own.Terms.Select(term => (term.Row, Rational.Zero - times * term.Coefficient)));
            }
        }

        return recipe with
        {
            Terms = Recipe.Of(terms).Terms,
        };
    }

    public CohortLoss[] Solve(Design design, int colluders)
    {
        var parts = design.Split();
        if (parts is [var whole] && whole.Design == design)
        {
            return SolveConnected(design, colluders, isOneOfMany: false);
        }

        // Among many components the smallest groups, who are the likeliest to be worst off, get exact figures first.
        var outcomes = new CohortLoss[design.Groups.Length];
        foreach (var part in parts.OrderBy(part => part.Design.Groups.Min(group => group.Size)))
        {
            var found = SolveConnected(part.Design, colluders, isOneOfMany: parts.Count > ManyComponents);
            for (int i = 0; i < found.Length; i++)
            {
                outcomes[part.Groups[i]] = found[i].Disclosure is null
                    ? found[i]
                    : found[i].WithRecipe(recipe => recipe.Renumbered(part.Rows));
            }
        }

        return outcomes;
    }

    private CohortLoss[] SolveConnected(Design design, int colluders, bool isOneOfMany)
    {
        if (design.Columns is [var only])
        {
            return SolveColumn(
                design,
                0,
                () => new Recipe([(only.Rows[0], new Rational(1, only.Exact(0)))]),
                colluders
            );
        }

        var factors = new Factorisation(design, meter);
        if (factors.Unlinked() is { } unlinked)
        {
            return Solve(unlinked, colluders);
        }

        var revealed = factors.RevealedColumns();
        if (revealed.Count == 0)
        {
            var alone = design.IsNormal
                ? NormalLosses.Of(factors, attack.Targets, meter)
                : new CoreLosses(factors, attack.Targets, solver, onlyProves).Solve(
                    wantsBestFigures: !isOneOfMany || meter.IsAmple
                );
            return colluders == 0
                ? alone
                : new Collusion(factors, attack.Targets, colluders, solver, rest => Solve(rest, 0)).Worst(alone);
        }

        var outcomes = Solve(
            design.Resized(index => revealed.ContainsKey(design.Groups[index].Column) ? 0 : design.Groups[index].Size),
            colluders
        );
        outcomes = Array.ConvertAll(outcomes, outcome =>
            outcome.Disclosure is null
                ? outcome
                : outcome.WithRecipe(recipe => WithoutRevealed(recipe, design, revealed))
        );
        foreach (var pair in revealed)
        {
            foreach (
                var (group, outcome) in design
                    .ByColumn[pair.Key]
                    .Zip(SolveColumn(design, pair.Key, pair.Value, colluders), (group, outcome) => (group, outcome))
            )
            {
                outcomes[group] = outcome;
            }
        }

        return outcomes;
    }

    /// <summary>The groups of one column whose sum <paramref name="recipe"/> gives.</summary>
    private CohortLoss[] SolveColumn(Design design, int column, Func<Recipe?> recipe, int colluders)
    {
        var line = new Design(
            1,
            [Direction.Of([0], [1]).Direction],
            [.. design.ByColumn[column].Select(index => design.Groups[index] with { Column = 0 })],
            design.Unit
        );
        var outcomes = new LineLosses(line, attack.Targets, solver).Solve();
        if (colluders > 0)
        {
            outcomes = new Collusion(new Factorisation(line, meter), attack.Targets, colluders, solver, rest =>
                Solve(rest, 0)
            ).Worst(outcomes);
        }

        return Array.ConvertAll(outcomes, outcome =>
            outcome.WithRecipe(own => recipe() is { } sum ? own with { Terms = sum.Terms } : null)
        );
    }
}
