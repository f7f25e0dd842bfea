namespace Leakage.Analyzers.Tracing;

/// <summary>An evaluated receiver or argument.</summary>
internal sealed record Operand(IOperation Operation, Traced Traced, IParameterSymbol? Parameter = null)
{
    public Value Value => Traced.Value;

    /// <summary>Whether the caller left it out, so that it has its default.</summary>
    public bool IsOmitted { get; init; }

    public bool IsReceiver => Parameter is null;

    public ITypeSymbol? Type => Parameter?.Type ?? Operation.Type;

    public Operand With(Value value) => this with { Traced = Traced with { Value = value } };
}

/// <summary>A call of a method, a constructor, an accessor or an operator.</summary>
/// <param name="Operation">Where it stands.</param>
/// <param name="Method">What it names.</param>
/// <param name="Operands">The receiver, if there is one, and then the arguments in the order of the parameters.</param>
internal sealed record Call(IOperation Operation, IMethodSymbol Method, IReadOnlyList<Operand> Operands)
{
    /// <summary>False for <c>base.Method()</c>, which runs just the method that it names.</summary>
    public bool IsVirtual { get; init; } = true;

    public Operand? Receiver => Operands is [{ IsReceiver: true } receiver, ..] ? receiver : null;

    public IEnumerable<Operand> Arguments => Operands.Where(operand => !operand.IsReceiver);

    public IEnumerable<Value> Values => Operands.Select(operand => operand.Value);

    public ITypeSymbol ResultType =>
        Method.MethodKind == MethodKind.Constructor ? Method.ContainingType : Method.ReturnType;
}
