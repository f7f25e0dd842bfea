using Leakage.Analyzers.Declarations;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>The bodies that can reveal a sum or touch a set, and those that call them at any distance.</summary>
internal sealed class RelevantCode
{
    /// <summary>Past this many bodies no more callers are looked for. What they call is then traced on its own.</summary>
    private const int MaxBodies = 5_000;

    /// <summary>The compiler calls methods of these names without the source naming them.</summary>
    private static readonly string[] PatternNames =
    [
        "Add",
        "Create",
        "Select",
        "SelectMany",
        "Where",
        "GroupBy",
        "OrderBy",
        "Join",
    ];

    private readonly ProjectDeclarations declared;
    private readonly Bodies bodies;
    private readonly HashSet<ISymbol> typesWithSets = new(Symbols.Comparer);
    private readonly List<Body> relevant = [];
    private readonly HashSet<Body> known = [];
    private readonly HashSet<Body> called = [];

    /// <summary>By every symbol that a call can reach them through.</summary>
    private readonly Dictionary<ISymbol, List<Body>> byCallee = new(Symbols.Comparer);

    public RelevantCode(ProjectDeclarations declared, Bodies bodies)
    {
        this.declared = declared;
        this.bodies = bodies;
        typesWithSets.UnionWith(declared.Sets.Holders.Select(TypeThatKeeps).OfType<ISymbol>());

        var newest = AddAll(Seeds());
        while (newest.Count > 0 && relevant.Count < MaxBodies)
        {
            var callers = bodies.Naming(newest.SelectMany(NamesThatReach)).Where(CallsRelevantCode);
            newest = AddAll(callers);
        }

        foreach (var body in relevant)
        {
            called.UnionWith(body.Operations.SelectMany(BodiesCalledBy).Where(callee => callee != body));
        }
    }

    /// <summary>Those that touch a sum or a set themselves come first, and their most distant callers last.</summary>
    public IReadOnlyList<Body> All => relevant;

    public bool Contains(Body body) => known.Contains(body);

    public bool IsCalled(Body body) => called.Contains(body);

    public bool HasSets(ITypeSymbol? type) => SetCatalog.Lineage(type).Any(typesWithSets.Contains);

    /// <summary>The relevant bodies that a call of this member can run, overrides and implementations included.</summary>
    public IReadOnlyList<Body> BodiesOf(ISymbol callee) =>
        byCallee.TryGetValue(callee.Canonical(), out var found) ? found : [];

    public IEnumerable<Body> BodiesCalledBy(IOperation operation) =>
        operation.Callee() is { } callee ? BodiesOf(callee) : [];

    /// <summary>The mark that an operation calls or refers to, also where the call does not compile or is dynamic.</summary>
    public Mark? MarkOf(IOperation operation)
    {
        if (operation.Callee() is IMethodSymbol method)
        {
            return declared.Methods.OfCall(method);
        }

        if (operation is IDynamicMemberReferenceOperation late)
        {
            return declared.Methods.Declared.FirstOrDefault(mark => mark.Method.Name == late.MemberName);
        }

        bool isUnbound =
            operation
            is IInvalidOperation
                or IDynamicInvocationOperation { Operation: not IDynamicMemberReferenceOperation };
        if (!isUnbound || operation.Syntax is not InvocationExpressionSyntax invocation)
        {
            return null;
        }

        var candidates = operation
            .SemanticModel!.GetMemberGroup(invocation.Expression, declared.Cancellation)
            .OfType<IMethodSymbol>();
        return candidates.Select(declared.Methods.OfCall).FirstOrDefault(mark => mark is not null);
    }

    /// <summary>Whether running this code could reveal a sum, touch a set, or run code that is not in sight.</summary>
    public bool MayMatter(IOperation code) =>
        code.DescendantsAndSelf()
            .Any(operation =>
                Touches(operation)
                || BodiesCalledBy(operation).Any()
                || operation.Callee()
                    is IMethodSymbol { MethodKind: MethodKind.DelegateInvoke or MethodKind.LocalFunction }
            );

    /// <summary>The type whose objects keep a holder's people; null for a method's parameter or a static member.</summary>
    private static INamedTypeSymbol? TypeThatKeeps(ISymbol holder)
    {
        bool isOfObject =
            holder is IParameterSymbol
                ? holder.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.Constructor }
                : holder is IFieldSymbol or IPropertySymbol && !holder.IsStatic;
        return isOfObject ? holder.ContainingType : null;
    }

    private static string NameAtUses(ISymbol member) =>
        member is IMethodSymbol { MethodKind: MethodKind.Constructor }
            ? member.ContainingType.Name
            : member.Name.Substring(member.Name.LastIndexOf('.') + 1);

    /// <summary>A plain parameter is mentioned in its own method only, whereas its name may well be everywhere.</summary>
    private static IEnumerable<string> NamesOfHolder(ISymbol holder) =>
        holder switch
        {
            IParameterSymbol { ContainingSymbol: INamedTypeSymbol extensionBlock } => extensionBlock.MemberNames,
            IParameterSymbol { ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Constructor } } =>
            [
                holder.Name,
            ],
            IParameterSymbol => [NameAtUses(holder.ContainingSymbol)],
            _ => [holder.Name],
        };

    /// <summary>An instance's initialisers run with each of its constructors.</summary>
    private static IEnumerable<ISymbol> SymbolsThatReach(Body body)
    {
        if (body.Owner is IMethodSymbol)
        {
            return body.Member.Inherited().Prepend(body.Member);
        }

        return body.Owner.IsStatic ? [] : body.Owner.ContainingType.InstanceConstructors.AsEnumerable();
    }

    private static IEnumerable<string> NamesThatReach(Body body) => SymbolsThatReach(body).Select(NameAtUses);

    private IEnumerable<Body> Seeds()
    {
        var holders = declared.Sets.Holders;
        var marks = declared.Methods.Declared.Select(mark => mark.Method).ToList();
        IEnumerable<string> names =
        [
            .. declared.Methods.Names,
            .. declared.LibraryEntries.Names,
            .. holders.SelectMany(NamesOfHolder),
            .. typesWithSets.Select(type => type.Name),
        ];
        var mentioning = bodies
            .Naming(names)
            .Concat(CallingMarksUnnamed(marks))
            .Where(body => body.Operations.Exists(Touches) || ReceivesSets(body));
        var declaring = holders.Concat(marks).SelectMany(bodies.Declaring);
        return mentioning.Concat(declaring).Concat(Overriding(names));
    }

    /// <summary>Nothing need name an override of a marked method or of a holder.</summary>
    private IEnumerable<Body> Overriding(IEnumerable<string> names)
    {
        var members = declared
            .Index.Identifiers(names)
            .Select(token => token.Parent)
            .Where(node => node is MethodDeclarationSyntax or PropertyDeclarationSyntax);
        foreach (var node in members)
        {
            var member = declared.Index.Model(node!.SyntaxTree).GetDeclaredSymbol(node, declared.Cancellation);
            bool isMarked = member is IMethodSymbol method && declared.Methods.OfBody(method) is not null;
            if (member is not null && (isMarked || declared.Sets.HolderFor(member) is not null))
            {
                foreach (var body in bodies.Declaring(member))
                {
                    yield return body;
                }
            }
        }
    }

    private IEnumerable<Body> CallingMarksUnnamed(List<IMethodSymbol> marks)
    {
        if (marks.Exists(method => method.MethodKind is MethodKind.UserDefinedOperator or MethodKind.Conversion))
        {
            return bodies.Containing(node => node is MemberDeclarationSyntax);
        }

        bool hasPatternName = PatternNames.Any(declared.Methods.Names.Contains);
        return hasPatternName
            ? bodies.Containing(node => node is InitializerExpressionSyntax or QueryExpressionSyntax)
            : [];
    }

    private bool ReceivesSets(Body body) =>
        body.Owner is IMethodSymbol method && method.Parameters.Any(parameter => HasSets(parameter.Type));

    private bool Touches(IOperation operation)
    {
        if (
            MarkOf(operation) is not null
            || (operation.Referenced() is { } symbol && declared.Sets.HolderFor(symbol) is not null)
        )
        {
            return true;
        }

        if (operation.Callee() is not { } callee)
        {
            return false;
        }

        if (declared.LibraryEntries.Of(callee) is not null || declared.Sets.HolderFor(callee) is not null)
        {
            return true;
        }

        return callee is IMethodSymbol method
            && (declared.Sets.HoldersFilledBy(method).Any() || HasSets(operation.Type.WithoutTask()));
    }

    private bool CallsRelevantCode(Body body) => body.Operations.Exists(operation => BodiesCalledBy(operation).Any());

    private List<Body> AddAll(IEnumerable<Body> candidates)
    {
        var added = candidates.Where(body => !known.Contains(body)).Distinct().ToList();
        foreach (var body in added)
        {
            known.Add(body);
            relevant.Add(body);
            foreach (var symbol in SymbolsThatReach(body))
            {
                byCallee.GetOrAdd(symbol, () => []).Add(body);
            }
        }

        return added;
    }
}
