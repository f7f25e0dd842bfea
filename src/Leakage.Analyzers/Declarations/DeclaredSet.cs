namespace Leakage.Analyzers.Declarations;

/// <summary>A set while it is being read. There is one object for each set.</summary>
internal sealed class DeclaredSet(string id, string name)
{
    public string Id => id;

    public string Name => name;

    public bool IsNamed => id == NamedId(name);

    /// <summary>0 for a roster.</summary>
    public long Count { get; set; }

    public bool IsCounted => Count > 0;

    /// <summary>Whether a referencing project can name it, or read a member that holds it.</summary>
    public bool IsVisibleOutside => IsNamed || Holders.Exists(Symbols.IsVisibleOutside);

    public Roster? Roster { get; set; }

    public bool IsAttacker { get; set; }

    public bool IsSliced { get; set; }

    /// <summary>Set where no sum over it can be analysed.</summary>
    public RefusalException? Refusal { get; set; }

    /// <summary>The symbols whose attributes say who is in it.</summary>
    public List<ISymbol> Declarers { get; } = [];

    /// <summary>The members that hold it, declarers or not.</summary>
    public List<ISymbol> Holders { get; } = [];

    /// <summary>The columns that its Where tests.</summary>
    public List<string> ChosenBy { get; } = [];

    public List<int> Sites { get; } = [];

    /// <summary>What referenced assemblies recorded for it.</summary>
    public List<BudgetModel> RecordedBudgets { get; } = [];

    /// <inheritdoc cref="RecordedBudgets"/>
    public List<InputPlan> RecordedInputs { get; } = [];

    public static string NamedId(string name) => "set " + name;
}
