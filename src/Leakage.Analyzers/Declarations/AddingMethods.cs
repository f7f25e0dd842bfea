namespace Leakage.Analyzers.Declarations;

/// <summary>A method that adds its operands. The sum is its result, or goes into the parameter that <c>Into</c> names.</summary>
internal sealed record AdditionMark(string? Into)
{
    /// <summary>Names the instance in place of a parameter.</summary>
    public const string Instance = "this";
}

/// <summary>Knows which methods have [SecureAdd].</summary>
internal sealed class AddingMethods
{
    private readonly Dictionary<ISymbol, AdditionMark> marks = new(Symbols.Comparer);
    private readonly HashSet<string> names = [];
    private readonly HashSet<ISymbol> totalTypes = new(Symbols.Comparer);

    public AddingMethods(Annotations annotations, Sites sites)
    {
        foreach (var annotation in annotations.All.Where(annotation => annotation.Kind == AnnotationKind.SecureAdd))
        {
            foreach (var method in sites.Try(annotation.Site, () => Read(annotation)) ?? [])
            {
                marks[method] = new AdditionMark(annotation.Text("Into"));
                names.Add(method.Name);
                totalTypes.Add(TotalTypeOf(method, marks[method]).OriginalDefinition);
            }
        }
    }

    /// <summary>Null for a method that has no mark, and overrides or implements none that has.</summary>
    public AdditionMark? OfCall(IMethodSymbol method)
    {
        if (!names.Contains(method.Name))
        {
            return null;
        }

        var own = method.Canonical();
        var marked = own.Inherited().Prepend(own).FirstOrDefault(marks.ContainsKey);
        return marked is null ? null : marks[marked];
    }

    /// <summary>Whether some marked method puts its sum into this type.</summary>
    public bool HoldsTotals(ITypeSymbol type) => totalTypes.Contains(type.OriginalDefinition);

    private static ITypeSymbol TotalTypeOf(IMethodSymbol method, AdditionMark mark) =>
        mark.Into switch
        {
            null => method.ReturnType,
            AdditionMark.Instance => method.ContainingType,
            _ => method.Parameters.First(parameter => parameter.Name == mark.Into).Type,
        };

    private static List<IMethodSymbol> Read(Annotation annotation)
    {
        var methods = MarkTargets.Of(annotation);
        if (annotation.Text("Into") is not { } into)
        {
            if (methods.TrueForAll(method => method.ReturnsVoid))
            {
                throw RefusalException.Invalid(
                    "The method returns nothing, so say where the sum goes: Into = \"parameter\", or Into = \"this\"."
                );
            }

            return methods.FindAll(method => !method.ReturnsVoid);
        }

        var fitting = methods.FindAll(method =>
            into == AdditionMark.Instance
                ? !method.IsStatic
                : method.Parameters.Any(parameter => parameter.Name == into)
        );
        return fitting.Count > 0 ? fitting : throw MarkTargets.NoSuchParameter("Into", into, methods);
    }
}
