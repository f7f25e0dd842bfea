namespace Leakage.Analyzers.Declarations;

/// <summary>Reads every [Independent].</summary>
internal static class IndependenceReader
{
    public static EquatableArray<QuantityPair> Read(Annotations annotations, Sites sites)
    {
        var statements = annotations.All.Where(annotation => annotation.Kind == AnnotationKind.Independent);
        return
        [
            .. statements
                .Select(statement => sites.Try(statement.Site, () => ReadPair(statement)))
                .OfType<QuantityPair>(),
        ];
    }

    private static QuantityPair ReadPair(Annotation annotation)
    {
        if (
            annotation.ConstructorArguments() is not [{ Value: string first }, { Value: string second }]
            || string.IsNullOrWhiteSpace(first)
            || string.IsNullOrWhiteSpace(second)
        )
        {
            throw RefusalException.Invalid(
                "[Independent] needs the names of two quantities, such as (\"salary\", \"age\")."
            );
        }

        if (QuantityPair.AreSame(first, second))
        {
            throw RefusalException.Invalid($"'{first}' cannot be independent of itself. Names ignore case.");
        }

        return new QuantityPair(first, second);
    }
}
