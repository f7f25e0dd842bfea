using Leakage.Tables;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Matches a value against a pattern, and gives the pattern's variables their values.</summary>
internal sealed class Patterns(Interpreter interpreter)
{
    public Value Match(Value value, IPatternOperation pattern)
    {
        switch (pattern)
        {
            case IConstantPatternOperation constant:
                return Comparisons.Compare(pattern, value, Relation.Equal, interpreter.Evaluate(constant.Value));
            case IRelationalPatternOperation relational
                when Comparisons.RelationOf(relational.OperatorKind) is { } relation:
                return Comparisons.Compare(pattern, value, relation, interpreter.Evaluate(relational.Value));
            case INegatedPatternOperation negated:
                return Truths.Not(Match(value, negated.Pattern));
            case IBinaryPatternOperation chain:
                List<Value> truths = [.. Links(chain).Select(link => Match(value, link))];
                return chain.OperatorKind == BinaryOperatorKind.And ? Truths.All(truths) : Truths.Any(truths);
            case IDiscardPatternOperation:
                return Constant.True;
            case IDeclarationPatternOperation declaration:
                Declare(declaration.DeclaredSymbol, value);
                return declaration.MatchesNull ? Constant.True : NotTraced(pattern);
            case IRecursivePatternOperation { DeconstructionSubpatterns.Length: 0 } recursive:
                Declare(recursive.DeclaredSymbol, value);
                return MatchProperties(value, recursive);
            default:
                DeclareUnknownParts(value, pattern);
                return NotTraced(pattern);
        }
    }

    private static Unknown NotTraced(IOperation pattern) =>
        new(Reason.NotFollowed(pattern, "is not a kind of pattern that is traced"), []);

    /// <summary>A long chain of one operator, without recursion.</summary>
    private static List<IPatternOperation> Links(IBinaryPatternOperation chain)
    {
        var links = new List<IPatternOperation>();
        IPatternOperation rest = chain;
        while (rest is IBinaryPatternOperation link && link.OperatorKind == chain.OperatorKind)
        {
            links.Add(link.RightPattern);
            rest = link.LeftPattern;
        }

        return [rest, .. links];
    }

    private Value MatchProperties(Value value, IRecursivePatternOperation pattern)
    {
        var truths = new List<Value>();
        foreach (var part in pattern.PropertySubpatterns)
        {
            var member = part.Member is IMemberReferenceOperation reference
                ? ReadMember(reference, value)
                : NotTraced(part);
            truths.Add(Match(member, part.Pattern));
        }

        // A row is never null, but anything else can fail the test of its type.
        bool onlyTestsProperties =
            truths.Count > 0 && value is Secret && Symbols.Comparer.Equals(pattern.MatchedType, pattern.InputType);
        return Truths.All(onlyTestsProperties ? truths : [.. truths, NotTraced(pattern)]);
    }

    private Value ReadMember(IMemberReferenceOperation reference, Value owner) =>
        interpreter.Project.Declared.Sets.HolderFor(reference.Member) is { } holder
            ? interpreter.Members.ReadHolder(reference, holder, owner)
            : interpreter.Members.Read(reference, owner);

    private void DeclareUnknownParts(Value value, IPatternOperation pattern)
    {
        foreach (var part in pattern.DescendantsAndSelf())
        {
            var variable = (part as IDeclarationPatternOperation)?.DeclaredSymbol
                ?? (part as IRecursivePatternOperation)?.DeclaredSymbol
                ?? (part as IListPatternOperation)?.DeclaredSymbol;
            Declare(
                variable,
                interpreter.Unknown(variable?.ValueType(), Unknown.From(NotTraced(pattern).Reason, value))
            );
        }
    }

    private void Declare(ISymbol? variable, Value value)
    {
        if (variable is not null)
        {
            interpreter.Variables.Declare(variable, new Traced(value, interpreter.Dependencies.Since(0)));
        }
    }
}
