using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Leakage.Analyzers.Declarations;

/// <summary>Knows which methods reveal a sum.</summary>
internal sealed class MarkedMethods
{
    private readonly Dictionary<ISymbol, Mark> declared = new(Symbols.Comparer);

    /// <summary>What marked methods override or implement: a call through one of these may well reach them.</summary>
    private readonly Dictionary<ISymbol, Mark> dispatching = new(Symbols.Comparer);

    public MarkedMethods(Annotations annotations, SourceIndex index, Sites sites, CancellationToken cancellation)
    {
        foreach (var annotation in annotations.All.Where(annotation => annotation.IsMark))
        {
            foreach (var mark in sites.Try(annotation.Site, () => new MarkReader(annotation).Read()) ?? [])
            {
                Add(mark, annotation, sites);
            }
        }

        foreach (var mark in declared.Values)
        {
            foreach (var inherited in mark.Method.Inherited())
            {
                dispatching.TryGetValue(inherited, out var other);
                dispatching[inherited] = MoreTelling(mark, other);
            }
        }

        Names = [.. declared.Keys.Select(NameAtCalls)];
        foreach (var type in DerivedTypes(index, cancellation))
        {
            LinkInheritedImplementations(type);
        }
    }

    public HashSet<string> Names { get; }

    public IEnumerable<Mark> Declared => declared.Values;

    /// <summary>The mark that a call of this method falls under.</summary>
    public Mark? OfCall(IMethodSymbol method)
    {
        if (!Names.Contains(method.Name))
        {
            return null;
        }

        dispatching.TryGetValue(method.Canonical(), out var dispatched);
        return OfBody(method) is { } own ? MoreTelling(own, dispatched) : dispatched;
    }

    /// <summary>The mark that makes this method's body an implementation.</summary>
    public Mark? OfBody(IMethodSymbol method)
    {
        var own = method.Canonical();
        var marked = own.Inherited().Prepend(own).FirstOrDefault(declared.ContainsKey);
        return marked is null ? null : declared[marked];
    }

    /// <summary>A call that can reach several marked methods is judged by the one that opens most.</summary>
    private static Mark MoreTelling(Mark mark, Mark? other) => other?.Reveals > mark.Reveals ? other : mark;

    /// <summary>An explicit implementation's name has its interface in front.</summary>
    private static string NameAtCalls(ISymbol method) => method.Name.Substring(method.Name.LastIndexOf('.') + 1);

    private void Add(Mark mark, Annotation annotation, Sites sites)
    {
        declared.TryGetValue(mark.Method, out var earlier);
        declared[mark.Method] = MoreTelling(mark, earlier);
        if (
            earlier is not null
            && earlier.Reveals != mark.Reveals
            && annotation.Owner is IMethodSymbol
            && !annotation.IsForeign
        )
        {
            string message =
                $"'{mark.Method.Name}' is marked both [{earlier.Kind}] and [{mark.Kind}]. "
                + $"Keep only [{declared[mark.Method].Kind}], which covers the other.";
            sites.Report(new Finding(RuleIds.Invalid, annotation.Site, message));
        }
    }

    /// <summary>The types whose base list names a type with a marked instance method.</summary>
    private IEnumerable<INamedTypeSymbol> DerivedTypes(SourceIndex index, CancellationToken cancellation)
    {
        var typeNames = declared.Keys.Where(method => !method.IsStatic).Select(method => method.ContainingType.Name);
        return index
            .Identifiers(typeNames)
            .Select(token => token.Parent?.FirstAncestorOrSelf<BaseListSyntax>()?.Parent)
            .OfType<SyntaxNode>()
            .Select(node => index.Model(node.SyntaxTree).GetDeclaredSymbol(node, cancellation))
            .OfType<INamedTypeSymbol>();
    }

    /// <summary>A derived class can implement an interface with a method that it inherits, which neither of them then shows.</summary>
    private void LinkInheritedImplementations(INamedTypeSymbol type)
    {
        var interfaceMethods = type.AllInterfaces.SelectMany(face => face.GetMembers()).OfType<IMethodSymbol>();
        foreach (var method in interfaceMethods.Where(method => Names.Contains(method.Name)))
        {
            if (type.FindImplementationForInterfaceMember(method) is not IMethodSymbol implementation)
            {
                continue;
            }

            if ((OfBody(method) ?? OfBody(implementation)) is { } found)
            {
                var mark = MoreTelling(found, OfBody(implementation));
                dispatching.TryGetValue(method.Canonical(), out var other);
                dispatching[method.Canonical()] = MoreTelling(mark, other);
                dispatching[implementation.Canonical()] = mark;
            }
        }
    }
}
