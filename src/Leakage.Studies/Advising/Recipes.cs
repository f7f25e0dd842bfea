using System.Numerics;
using System.Text;
using Leakage.Engine;
using Leakage.Studies.Common;
using Leakage.Studies.Judging;

namespace Leakage.Studies.Advising;

/// <summary>How a disclosed input is computed.</summary>
/// <param name="Text">Such as "All - AllButOne" or "(A + B + C) mod 2"; null if it was not worked out.</param>
/// <param name="Executions">Those that it takes; failing that, the cohort's own.</param>
internal sealed record WrittenRecipe(string? Text, int[] Executions);

/// <summary>Writes out the recipes of disclosed results, and remembers them.</summary>
/// <param name="nameOf">Gives the name of an execution.</param>
internal sealed class Recipes(Func<int, string> nameOf)
{
    /// <summary>Each takes a linear solve, and a study with more disclosures than this has a simpler problem.</summary>
    private const int MaxRecipes = 300;
    private const int MaxTerms = 12;
    private const int AllDigits = 15;

    private readonly Dictionary<CohortResult, WrittenRecipe> written = [];

    public WrittenRecipe Of(CohortResult result)
    {
        if (written.TryGetValue(result, out var known))
        {
            return known;
        }

        var recipe = written.Count < MaxRecipes ? result.Loss.FindRecipe() : null;
        if (recipe is null || recipe.Terms.Count == 0)
        {
            return new WrittenRecipe(null, result.Cohort.Executions);
        }

        var additionsFirst = recipe
            .Terms.Select(term => new Term(result.Component.Executions[term.Execution], term.Coefficient))
            .OrderByDescending(term => term.Times.Sign)
            .ToList();
        string text = WriteReading(recipe, WriteSum(additionsFirst));
        if (result.Loss.NeedsColluders)
        {
            text += ", less the colluders' inputs";
        }

        written[result] = new WrittenRecipe(text, [.. additionsFirst.Select(term => term.Execution)]);
        return written[result];
    }

    /// <summary>How the input is read off the sum of the terms.</summary>
    private static string WriteReading(DisclosureRecipe recipe, string sum)
    {
        string grouped = recipe.Terms.Count > 1 ? $"({sum})" : sum;
        if (recipe.Modulus > 0)
        {
            return $"{grouped} mod {Words.Number(recipe.Modulus, AllDigits)}";
        }

        return recipe.NeedsDecoding ? $"the digits of {grouped}" : sum;
    }

    private string WriteSum(List<Term> terms)
    {
        var text = new StringBuilder();
        for (int index = 0; index < Math.Min(terms.Count, MaxTerms); index++)
        {
            var (execution, times) = terms[index];
            if (index > 0)
            {
                text.Append(times.Sign < 0 ? " - " : " + ");
            }
            else if (times.Sign < 0)
            {
                text.Append('-');
            }

            var factor = BigInteger.Abs(times);
            if (!factor.IsOne)
            {
                text.Append(Words.Number((double)factor, AllDigits)).Append(" * ");
            }

            text.Append(nameOf(execution));
        }

        if (terms.Count > MaxTerms)
        {
            text.Append(" ... (").Append(Words.Count(terms.Count)).Append(" sums in all)");
        }

        return text.ToString();
    }

    private sealed record Term(int Execution, BigInteger Times);
}
