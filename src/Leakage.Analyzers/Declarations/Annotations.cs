namespace Leakage.Analyzers.Declarations;

/// <summary>The product's attributes in a compilation and in the assemblies that it references.</summary>
internal sealed class Annotations
{
    private readonly Dictionary<ISymbol, Annotation[]> bySymbol = new(Symbols.Comparer);
    private readonly Sites sites;
    private readonly CancellationToken cancellation;

    public Annotations(SourceIndex index, Sites sites, CancellationToken cancellation)
    {
        this.sites = sites;
        this.cancellation = cancellation;

        var annotated = new AnnotatedSymbols(index, cancellation);
        Local = [.. annotated.InSource().SelectMany(On)];
        Foreign = [.. annotated.InLibraries().SelectMany(On)];
    }

    /// <summary>In source order.</summary>
    public IReadOnlyList<Annotation> Local { get; }

    public IReadOnlyList<Annotation> Foreign { get; }

    /// <summary>The local ones first.</summary>
    public IEnumerable<Annotation> All => Local.Concat(Foreign);

    public bool Has(ISymbol symbol, AnnotationKind kind) => On(symbol, kind).Any();

    public IEnumerable<Annotation> On(ISymbol symbol, AnnotationKind kind) =>
        On(symbol).Where(annotation => annotation.Kind == kind);

    public Annotation[] On(ISymbol symbol)
    {
        var owner = symbol.Canonical();
        if (!bySymbol.TryGetValue(owner, out var annotations))
        {
            annotations = [.. Read(owner)];
            bySymbol[owner] = annotations;
        }

        return annotations;
    }

    /// <summary>A property also has those of its backing field, and of the record parameter that declares it.</summary>
    private static IEnumerable<AttributeData> AttributesOf(ISymbol symbol)
    {
        if (symbol is not IPropertySymbol property)
        {
            return symbol.GetAttributes();
        }

        List<ISymbol> parts = [.. property.ContainingType.GetMembers($"<{property.Name}>k__BackingField"), property];
        if (Symbols.PositionalParameter(property) is { } parameter)
        {
            parts.Add(parameter);
        }

        return parts.SelectMany(part => part.GetAttributes());
    }

    private IEnumerable<Annotation> Read(ISymbol owner)
    {
        foreach (var data in AttributesOf(owner))
        {
            if (AnnotatedSymbols.KindOf(data) is { } kind)
            {
                int site = sites.Of(data.ApplicationSyntaxReference?.GetSyntax(cancellation));
                yield return new Annotation(kind, owner, data, site);
            }
        }
    }
}
