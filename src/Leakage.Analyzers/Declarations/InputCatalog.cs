namespace Leakage.Analyzers.Declarations;

/// <summary>Reads every [PrivateInput], whether or not a sum uses it.</summary>
internal sealed class InputCatalog
{
    private readonly Dictionary<ISymbol, List<InputDeclaration>> byScope = new(Symbols.Comparer);

    public InputCatalog(Annotations annotations, SetCatalog sets, DataFiles files, Sites sites)
    {
        foreach (
            var scope in annotations
                .Local.Concat(annotations.Foreign)
                .Where(annotation => annotation.Kind == AnnotationKind.PrivateInput)
                .GroupBy(annotation => annotation.Owner, Symbols.Comparer)
        )
        {
            var heads = scope
                .Select(annotation =>
                    (Annotation: annotation, Head: sites.Try(annotation.Site, () => Head(annotation, sets)))
                )
                .ToList();
            byScope[scope.Key!] =
            [
                .. heads
                    .GroupBy(part =>
                        (part.Head is null, part.Head?.Name?.ToUpperInvariant(), part.Head?.For, part.Head?.Where?.Key)
                    )
                    .Select(group =>
                    {
                        List<Annotation> parts = [.. group.Select(part => part.Annotation)];
                        int site = parts[parts.Count - 1].Site;

                        // A sample stays in the project that has its file.
                        return group.First().Head is not { } head
                            ? new InputDeclaration(null, null, null, null, site)
                            : head with
                            {
                                Input =
                                    site < 0 && parts.Exists(part => part.Has("File"))
                                        ? null
                                        : sites.Try(site, () => InputReader.Model(parts, files)),
                            };
                    }),
            ];
            foreach (
                string name in byScope[scope.Key!]
                    .Select(declaration =>
                        declaration.Name
                        ?? (
                            scope.Key is IPropertySymbol or IFieldSymbol && sets.HeldBy(scope.Key) is null
                                ? scope.Key.Name
                                : null
                        )
                    )
                    .OfType<string>()
            )
            {
                files.MarkQuantity(name);
            }
        }
    }

    public IEnumerable<ISymbol> Scopes => byScope.Keys;

    public IReadOnlyList<InputDeclaration> In(ISymbol scope) =>
        byScope.TryGetValue(scope.Canonical(), out var found) ? found : [];

    private static InputDeclaration Head(Annotation annotation, SetCatalog sets)
    {
        _ = annotation.Arguments;
        var head = new InputDeclaration(
            annotation.Text("Name"),
            annotation.Text("For"),
            annotation.Where(),
            null,
            annotation.Site
        );
        if (annotation.Site < 0)
        {
            return head;
        }

        IReadOnlyList<DeclaredSet> reach = head.For is { } name
            ? [sets.Named(name)]
            : sets.HeldBy(annotation.Owner) ?? sets.Sets;
        return head.Where is null || reach.Any(set => set.Count == 0)
            ? head
            : throw RefusalException.Invalid(
                "Where picks rows of a roster, and this declaration reaches no set that has one."
            );
    }
}
