using Leakage.Analyzers.Tracing;
using Leakage.Tables;

namespace Leakage.Analyzers.Doubts;

/// <summary>Shows that two parts of an undeclared collection have nobody in common.</summary>
internal static class Disjointness
{
    /// <summary>By positions, or by tests that exclude each other, at any stage that both went through.</summary>
    public static bool AreDisjoint(PeopleRun one, PeopleRun other)
    {
        if (one.Source != other.Source)
        {
            return !one.Population.Roots.Intersect(other.Population.Roots).Any();
        }

        var filters = one.Lineage.SelectMany(run => run.Filters);
        var otherFilters = other.Lineage.SelectMany(run => run.Filters).ToList();
        return one.Lineage.Any(first =>
                other.Lineage.Any(second =>
                    first.Population == second.Population && (EndsBefore(first, second) || EndsBefore(second, first))
                )
            ) || filters.Any(first => otherFilters.Exists(second => Exclude(first.Condition, second.Condition)));
    }

    private static bool EndsBefore(PeopleRun one, PeopleRun other) => one.To.After(other.From) <= 0;

    private static bool Exclude(Condition one, Condition other) =>
        (one, other) switch
        {
            (Not negation, _) when negation.Part.Key == other.Key => true,
            (_, Not negation) when negation.Part.Key == one.Key => true,
            (All all, _) => all.Parts.Any(part => Exclude(part, other)),
            (Any any, _) => any.Parts.All(part => Exclude(part, other)),
            (_, All or Any) => Exclude(other, one),
            _ => AsComparison(one) is { } first
                && AsComparison(other) is { } second
                && first.Column == second.Column
                && Exclude(first, second),
        };

    private static Comparison? AsComparison(Condition condition) =>
        condition switch
        {
            Comparison comparison => comparison,
            EnumComparison member => new Comparison(member.Column, member.Relation, (double)member.Value),
            Not negation when AsComparison(negation.Part) is { } inner => inner with
            {
                Relation = Opposite(inner.Relation),
            },
            _ => null,
        };

    private static Relation Opposite(Relation relation) =>
        relation switch
        {
            Relation.Equal => Relation.NotEqual,
            Relation.NotEqual => Relation.Equal,
            Relation.Less => Relation.GreaterOrEqual,
            Relation.LessOrEqual => Relation.Greater,
            Relation.Greater => Relation.LessOrEqual,
            _ => Relation.Less,
        };

    private static bool Exclude(Comparison one, Comparison other)
    {
        if (one.Value is not double first || other.Value is not double second)
        {
            bool areSame = one.Value.Equals(other.Value);
            return areSame
                ? one.Relation == Opposite(other.Relation)
                : one.Relation == Relation.Equal && other.Relation == Relation.Equal;
        }

        // Two comparisons with constants can both hold only at a constant, between them, or beyond them.
        double[] candidates =
        [
            Math.Min(first, second) - 1,
            first,
            (first + second) / 2,
            second,
            Math.Max(first, second) + 1,
        ];
        return !Array.Exists(candidates, value =>
            Comparisons.Holds(value.CompareTo(first), one.Relation)
            && Comparisons.Holds(value.CompareTo(second), other.Relation)
        );
    }
}
