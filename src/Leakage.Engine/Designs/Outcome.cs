using Leakage.Engine.Sums;

namespace Leakage.Engine.Designs;

/// <summary>What a cohort loses.</summary>
/// <param name="Estimate">The loss.</param>
/// <param name="Targets">How many were attacked together: fewer than asked for in a smaller cohort.</param>
/// <param name="Disclosure">Set where an input can be computed exactly. Gives null if the recipe is too long to find.</param>
/// <param name="NeedsColluders">Whether the disclosure takes colluders' inputs as well as outputs.</param>
internal readonly record struct Outcome(
    Estimate Estimate,
    long Targets,
    Func<Recipe?>? Disclosure = null,
    bool NeedsColluders = false
)
{
    public Outcome WithRecipe(Func<Recipe, Recipe?> change) =>
        Disclosure is { } inner ? this with { Disclosure = () => inner() is { } recipe ? change(recipe) : null } : this;
}
