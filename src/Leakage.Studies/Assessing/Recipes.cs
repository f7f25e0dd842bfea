using System.Numerics;
using Leakage.Studies.Common;
using Leakage.Studies.Model;

namespace Leakage.Studies.Assessing;

/// <summary>Writes out how a disclosed input is computed: "All - AllButOne", or "(A + B + C) mod 2".</summary>
internal sealed class Recipes(Study study)
{
    /// <summary>Each takes a linear solve, and a study with more disclosures than this has a simpler problem.</summary>
    private const int MaxRecipes = 300;
    private const int MaxTerms = 12;

    private readonly Dictionary<Result, (string? Text, int[] Executions)> written = [];

    /// <summary>The text, if it was worked out, and the executions that it takes.</summary>
    public (string? Text, int[] Executions) Of(Result result)
    {
        if (written.TryGetValue(result, out var known))
        {
            return known;
        }

        if (written.Count >= MaxRecipes || result.Outcome.FindRecipe() is not { Terms.Count: > 0 } recipe)
        {
            return (null, result.Cohort.Executions);
        }

        var terms = recipe
            .Terms.Select(term => (Execution: result.Component.Executions[term.Execution], Times: term.Coefficient))
            .OrderByDescending(term => term.Times.Sign)
            .ToList();
        string sum =
            string.Concat(
                terms
                    .Take(MaxTerms)
                    .Select(
                        (term, index) => Term(study.Executions[term.Execution].Name, term.Times, isFirst: index == 0)
                    )
            ) + (terms.Count > MaxTerms ? $" ... ({Words.Count(terms.Count)} sums in all)" : "");
        string grouped = terms.Count > 1 ? $"({sum})" : sum;
        string text =
            recipe.Modulus > 0 ? $"{grouped} mod {Words.Number(recipe.Modulus, 15)}"
            : recipe.NeedsDecoding ? $"the digits of {grouped}"
            : sum;
        return written[result] = (
            result.Outcome.NeedsColluders ? text + ", less the colluders' inputs" : text,
            [.. terms.Select(term => term.Execution)]
        );
    }

    private static string Term(string name, BigInteger times, bool isFirst) =>
        (
            times.Sign < 0 ? (isFirst ? "-" : " - ")
            : isFirst ? ""
            : " + "
        )
        + (BigInteger.Abs(times).IsOne ? "" : Words.Number((double)BigInteger.Abs(times), 15) + " * ")
        + name;
}
