using Leakage.Studies.Common;
using Leakage.Studies.Model;

namespace Leakage.Studies.Cohorts;

/// <summary>Which quantity each row or stretch of a set gives.</summary>
internal readonly struct QuantityMap(Quantity[] quantities)
{
    /// <summary>A single quantity stands for every entry.</summary>
    public Quantity this[int entry] => quantities[quantities.Length == 1 ? 0 : entry];
}

/// <summary>Turns the inputs that slices declare into quantities, one for each name and distribution.</summary>
internal sealed class QuantityCatalog
{
    private readonly Dictionary<
        (string Name, EquatableArray<InputPart>, double? Resolution, int Dimensions),
        Quantity
    > quantities = [];
    private readonly Dictionary<InputPlan, QuantityMap> maps = [];

    public QuantityMap MapOf(InputPlan plan) => maps.GetOrAdd(plan, () => BuildMap(plan));

    private QuantityMap BuildMap(InputPlan plan)
    {
        var file = plan.Cases.Count > 0 ? plan.Cases[0].Rows?.File : null;
        var byRow = new Quantity[Math.Max(1, file?.Table.RowCount ?? 0)];

        // The case without rows comes last and takes the rest, so it is written first and the others over it.
        foreach (var inputCase in plan.Cases.Reverse())
        {
            var quantity = Register(plan.Quantity, inputCase.Input);
            foreach (int row in inputCase.Rows?.Rows ?? Enumerable.Range(0, byRow.Length))
            {
                byRow[row] = quantity;
            }
        }

        return new QuantityMap(byRow);
    }

    private Quantity Register(string name, InputModel input)
    {
        var key = (name.ToUpperInvariant(), input.Parts, input.Resolution, input.Dimensions ?? 1);
        var quantity = quantities.GetOrAdd(key, () => new Quantity(name, input));
        quantity.Sites.UnionWith(input.Sites);
        return quantity;
    }
}
