using Leakage.Engine;
using Leakage.Studies.Model;

namespace Leakage.Studies.Cohorts;

/// <summary>One quantity's distribution. Declarations that say the same give the same object.</summary>
internal sealed class Quantity(string name, InputModel model)
{
    /// <summary>What a quantity is called when nothing names it.</summary>
    public const string DefaultName = "input";

    public string Name => name;

    public InputModel Model => model;

    public Input Input { get; } = model.ToInput();

    public string Description { get; } = model.Describe();

    /// <summary>Every attribute that declares it.</summary>
    public SortedSet<int> Sites { get; } = [];
}
