using Leakage.Engine.Designs;

namespace Leakage.Engine;

/// <summary>What the members of a cohort lose.</summary>
/// <param name="Estimate">The loss.</param>
/// <param name="Targets">How many were attacked together: fewer than asked for in a smaller cohort.</param>
/// <param name="Disclosure">
/// Set where an input can be computed exactly. Other projects ask <see cref="IsDisclosed"/> and <see cref="FindRecipe"/>.
/// </param>
/// <param name="NeedsColluders">Whether the disclosure takes colluders' inputs as well as outputs.</param>
internal readonly record struct CohortLoss(
    LossEstimate Estimate,
    long Targets,
    Func<Recipe?>? Disclosure = null,
    bool NeedsColluders = false
)
{
    /// <summary>Whether an input can be computed exactly.</summary>
    public bool IsDisclosed => Disclosure is not null;

    /// <summary>Works out how, which takes a linear solve. Null if nothing is disclosed or the recipe is too long to find.</summary>
    public DisclosureRecipe? FindRecipe()
    {
        var recipe = Disclosure?.Invoke()?.InIntegers();
        if (recipe is null)
        {
            return null;
        }

        var terms = recipe.Terms.Select(term => (term.Row, term.Coefficient.Numerator));
        return new DisclosureRecipe([.. terms], recipe.Modulus, recipe.Decoding);
    }

    /// <summary>The same figures, not marked as disclosed.</summary>
    public CohortLoss WithoutDisclosure() => this with { Disclosure = null };

    /// <summary>The same loss, with its recipe changed when somebody asks for it.</summary>
    public CohortLoss WithRecipe(Func<Recipe, Recipe?> change)
    {
        if (Disclosure is not { } findRecipe)
        {
            return this;
        }

        return this with
        {
            Disclosure = () => findRecipe() is { } recipe ? change(recipe) : null,
        };
    }
}
