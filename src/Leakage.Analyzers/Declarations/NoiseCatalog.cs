using Leakage.Engine;

namespace Leakage.Analyzers.Declarations;

/// <summary>Reads every [OutputNoise], whether or not an execution uses it.</summary>
internal sealed class NoiseCatalog
{
    /// <summary>Null for one that is invalid, and has been reported. Its executions are judged without noise.</summary>
    private readonly Dictionary<ISymbol, NoiseModel?> byScope = new(Symbols.Comparer);

    public NoiseCatalog(Annotations annotations, Sites sites)
    {
        foreach (var annotation in annotations.All.Where(annotation => annotation.Kind == AnnotationKind.OutputNoise))
        {
            byScope[annotation.Owner] = sites.Try(annotation.Site, () => Read(annotation));
        }
    }

    /// <summary>That of the first of these scopes that has any.</summary>
    public NoiseModel? Nearest(IEnumerable<ISymbol> scopes)
    {
        if (byScope.Count == 0)
        {
            return null;
        }

        var nearest = scopes.Select(scope => scope.Canonical()).FirstOrDefault(byScope.ContainsKey);
        return nearest is null ? null : byScope[nearest];
    }

    /// <summary>That of a method itself, or of one that it overrides or implements.</summary>
    public NoiseModel? Of(IMethodSymbol method) => Nearest(method.Canonical().Inherited().Prepend(method));

    private static NoiseModel Read(Annotation annotation)
    {
        if (
            annotation.ConstructorArguments() is not [{ Value: int number }]
            || !Enum.IsDefined(typeof(NoiseFamily), number)
        )
        {
            throw RefusalException.Invalid("The first argument must be a member of Noise.");
        }

        if (annotation.Number("StdDev") is not { } stdDev)
        {
            throw RefusalException.Invalid(
                "[OutputNoise] needs StdDev: the noise's standard deviation, in the result's unit."
            );
        }

        var noise = new NoiseModel((NoiseFamily)number, stdDev, (int)(annotation.Number("Draws") ?? 1));
        EngineArguments.Check(() => Output.Sum.WithNoise(noise.Family, noise.StdDev, noise.Draws));
        return noise;
    }
}
