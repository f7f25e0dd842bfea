using Leakage.Analyzers.Tracing;

namespace Leakage.Analyzers.Doubts;

/// <summary>A set that is computed on each read can be other people each time.</summary>
internal sealed class ComputedSetCheck(Evidence evidence)
{
    public void Run()
    {
        foreach (
            var holder in evidence.Declared.Sets.Holders.Where(holder =>
                evidence.Project.IsOwn(holder) && evidence.IsReliedOn(holder) && IsComputed(holder)
            )
        )
        {
            if (evidence.Declared.Annotations.On(holder).FirstOrDefault() is { } declaration)
            {
                evidence.Doubt(declaration.Site, Message(holder));
            }
        }

        foreach (
            var query in evidence.Fills.Where(fill =>
                fill.IsLazy && evidence.IsReliedOn(fill.Holder) && !SetIntoSetCheck.IsOwnPeople(fill, evidence)
            )
        )
        {
            evidence.Doubt(query.Operation.Syntax, Message(query.Holder));
        }
    }

    private bool IsComputed(ISymbol holder)
    {
        var fills = evidence.Fills.Where(fill => Symbols.Comparer.Equals(fill.Holder, holder)).ToList();
        if (fills.Count > 0 && fills.TrueForAll(fill => SetIntoSetCheck.IsOwnPeople(fill, evidence)))
        {
            return false;
        }

        bool isQuery =
            holder is not IParameterSymbol
            && holder.HeldType() is { } type
            && type.AllInterfaces.Any(face => face.Name == nameof(IQueryable));
        return isQuery
            || holder is IMethodSymbol
            || (holder is IPropertySymbol property && evidence.Project.HasCode(property.GetMethod));
    }

    private string Message(ISymbol holder) =>
        $"{evidence.NamesOf(holder)} is computed on each read, and may hold different people each time. Read it once into a member that declares the set, or {Evidence.LedgerCure}.";
}
