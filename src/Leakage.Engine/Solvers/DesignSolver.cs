using Leakage.Engine.Bounds;
using Leakage.Engine.Designs;
using Leakage.Engine.Numerics;
using Leakage.Engine.Sums;

namespace Leakage.Engine.Solvers;

/// <summary>
/// Finds every cohort's loss under one attack. A design falls into independent components, and each of those into the
/// columns whose own sums are revealed, which are one-dimensional problems, and a core that is not.
/// </summary>
internal sealed class DesignSolver(Attack attack, WorkMeter meter, bool onlyProves)
{
    private const int ManyComponents = 16;
    private const int MaxGroupsToDecode = 64;

    private readonly SumSolver solver = new(attack.Metric, meter);

    /// <summary>A loss for each group.</summary>
    public CohortLoss[] Solve(Design design, int colluders)
    {
        var components = Components.Split(design);
        if (components is null)
        {
            return SolveConnected(design, colluders, isOneOfMany: false);
        }

        // Among many components the smallest groups, who are the likeliest to be worst off, get exact figures first.
        var losses = new CohortLoss[design.Groups.Length];
        foreach (var component in components.OrderBy(component => component.Design.Groups.Min(group => group.Size)))
        {
            var found = SolveConnected(component.Design, colluders, isOneOfMany: components.Count > ManyComponents);
            ChangeRecipes(found, recipe => recipe.Renumbered(component.Rows));
            for (int i = 0; i < found.Length; i++)
            {
                losses[component.Groups[i]] = found[i];
            }
        }

        return losses;
    }

    private static void ChangeRecipes(CohortLoss[] losses, Func<Recipe, Recipe?> change)
    {
        for (int i = 0; i < losses.Length; i++)
        {
            if (losses[i].IsDisclosed)
            {
                losses[i] = losses[i].WithRecipe(change);
            }
        }
    }

    /// <summary>A recipe found in the core still holds the revealed columns' sums; this takes them out.</summary>
    private static Recipe? WithoutRevealed(Recipe recipe, Design design, Dictionary<int, Func<Recipe?>> revealed)
    {
        var terms = recipe.Terms.ToList();
        foreach (int column in revealed.Keys)
        {
            var times = recipe.Apply(design.Columns[column]);
            if (times.IsZero)
            {
                continue;
            }

            if (revealed[column]() is not { } columnSum)
            {
                return null;
            }

            terms.AddRange(columnSum.Terms.Select(term => (term.Row, Rational.Zero - times * term.Coefficient)));
        }

        return recipe with
        {
            Terms = Recipe.Of(terms).Terms,
        };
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
        return revealed.Count == 0
            ? SolveCore(factors, colluders, isOneOfMany)
            : SolveAroundRevealed(design, revealed, colluders);
    }

    private CohortLoss[] SolveCore(Factorisation factors, int colluders, bool isOneOfMany)
    {
        var losses = factors.Design.IsNormal
            ? NormalSolver.Solve(factors, attack.Targets, meter)
            : new CoreSolver(factors, attack.Targets, solver, onlyProves).Solve(
                wantsBestFigures: !isOneOfMany || meter.IsAmple
            );
        FindDecodable(factors.Design, losses);
        return colluders == 0 ? losses : WithColluders(factors, colluders, losses);
    }

    /// <summary>A revealed column's sum subtracts out of the outputs, so its groups and the rest are separate problems.</summary>
    private CohortLoss[] SolveAroundRevealed(Design design, Dictionary<int, Func<Recipe?>> revealed, int colluders)
    {
        var rest = design.Resized(group =>
            revealed.ContainsKey(design.Groups[group].Column) ? 0 : design.Groups[group].Size
        );
        var losses = Solve(rest, colluders);
        ChangeRecipes(losses, recipe => WithoutRevealed(recipe, design, revealed));
        foreach (int column in revealed.Keys)
        {
            var found = SolveColumn(design, column, revealed[column], colluders);
            int[] groups = [.. design.ByColumn[column]];
            for (int i = 0; i < groups.Length; i++)
            {
                losses[groups[i]] = found[i];
            }
        }

        return losses;
    }

    /// <summary>The groups of one column, whose sum <paramref name="columnSum"/> gives.</summary>
    private CohortLoss[] SolveColumn(Design design, int column, Func<Recipe?> columnSum, int colluders)
    {
        Group[] groups = [.. design.ByColumn[column].Select(index => design.Groups[index] with { Column = 0 })];
        var line = new Design(1, [Direction.Of([0], [1]).Direction], groups, design.Unit);
        var losses = new LineSolver(line, attack.Targets, solver).Solve();
        FindDecodable(line, losses);
        if (colluders > 0)
        {
            losses = WithColluders(new Factorisation(line, meter), colluders, losses);
        }

        ChangeRecipes(losses, own => columnSum() is { } sum ? own with { Terms = sum.Terms } : null);
        return losses;
    }

    /// <summary>Marks as disclosed the integer inputs that may have no entropy left, where listing the outputs confirms it.</summary>
    private void FindDecodable(Design design, CohortLoss[] losses)
    {
        if (!design.IsDiscrete || design.Groups.Length > MaxGroupsToDecode || !design.HasExactWeights)
        {
            return;
        }

        for (int group = 0; group < losses.Length; group++)
        {
            var estimate = losses[group].Estimate;
            double prior = design.Groups[group].Law.GreatestLossBits(1, attack.Metric);
            if (losses[group].IsDisclosed || estimate.Upper < prior - 1e-6)
            {
                continue;
            }

            double maxWork = estimate.Lower > prior - 1e-5 && !meter.IsExhausted ? 2e7 : 2e4;
            if (Decoding.FindRecipe(design, group, maxWork, meter) is { } recipe)
            {
                losses[group] = new CohortLoss(LossEstimate.Exactly(prior), 1, () => recipe);
            }
        }
    }

    private CohortLoss[] WithColluders(Factorisation factors, int colluders, CohortLoss[] without) =>
        new CollusionSolver(factors, attack.Targets, colluders, solver, rest => Solve(rest, 0)).Worst(without);
}
