using Leakage.Studies.Common;
using Leakage.Studies.Model;

namespace Leakage.Runtime.History;

/// <summary>A policy without its quantity's name, as plain values that can be compared and stored.</summary>
internal sealed record PolicyTerms(InputModel Input, EquatableArray<BudgetModel> Budgets)
{
    /// <summary>What its releases open. It is stored with each of them, and not with the policy.</summary>
    public Revealed Reveals { get; init; }
}
