namespace Leakage.Engine;

/// <summary>A call of one of <see cref="Input"/>'s factories, from which a ledger can make the input again.</summary>
/// <param name="Factory">Its name.</param>
/// <param name="Arguments">Its arguments; for a table, the values and then the probabilities.</param>
/// <param name="Weight">Its share of a mixture.</param>
internal sealed record InputTerm(string Factory, double[] Arguments, double Weight);
