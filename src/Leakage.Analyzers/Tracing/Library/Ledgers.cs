namespace Leakage.Analyzers.Tracing;

/// <summary>What the tracing knows of Leakage.Runtime.</summary>
internal static class Ledgers
{
    public const string Namespace = "Leakage.Runtime";

    public static readonly string[] AdmittingNames = ["AdmitAsync", "AdmitCellsAsync"];

    public static bool IsAdmitted(ITypeSymbol? type) =>
        type is { Name: "Admitted" } && type.ContainingNamespace.ToDisplayString() == Namespace;

    public static bool IsAdmitting(IMethodSymbol method) => method.Name == "AdmitAsync" && IsOfLedger(method);

    public static bool IsOfLedger(IMethodSymbol method) =>
        method.ContainingType?.Name == "Ledger" && method.ContainingNamespace.ToDisplayString() == Namespace;

    /// <summary>Whether a value is an <c>Admitted</c> itself, which nothing can change.</summary>
    public static bool IsAdmission(Value value) => value is ListRef { IsAdmission: true };

    /// <summary>
    /// Only a ledger can make an <c>Admitted</c>, so the type tells the truth about a value that came from anywhere, or
    /// through state that changes. Who is in it is then not shown.
    /// </summary>
    /// <param name="interpreter">Where it was evaluated.</param>
    /// <param name="operation">An operation of that type.</param>
    /// <param name="value">What it gave.</param>
    /// <param name="mark">Where its dependencies begin.</param>
    public static Value Vouch(Interpreter interpreter, IOperation operation, Value value, int mark)
    {
        bool wasUnsettled = interpreter.Dependencies.DropSince<Unsettled>(mark);
        return IsAdmission(value) && !wasUnsettled ? value : Admission(interpreter, operation, people: null);
    }

    /// <param name="interpreter">Where it is made.</param>
    /// <param name="operation">What gave it.</param>
    /// <param name="people">Whose values it holds, where the code shows that.</param>
    public static ListRef Admission(Interpreter interpreter, IOperation operation, Sequence? people)
    {
        var reason = Reason.NotFollowed(
            operation,
            "is not all that this sum takes, or is not taken as the ledger admitted it"
        );
        var values = new Population(reason, [])
        {
            IsAdmitted = true,
            AdmittedPeople = people,
            Policy = new Policies(interpreter.Project.Declared).OfAdmission(operation),
        };
        return interpreter.Lists.Create(new Sequence([PeopleRun.Of(values)])) with { IsAdmission = true };
    }

    public static ListRef Admit(Interpreter interpreter, Call call)
    {
        Operand Argument(string name) => call.Arguments.First(argument => argument.Parameter!.Name == name);

        var source = Argument("people");
        var people = source.Traced with { Value = interpreter.Collections.SequenceOf(source.Value, source.Operation) };
        var queries = new PeopleQueries(interpreter);
        foreach (
            var function in call.Arguments.Where(argument => argument.Value is Closure && argument != Argument("value"))
        )
        {
            queries.Apply(people, function, call.Operation);
        }

        var values = queries.Select(people, Argument("value"), call.Operation);
        var shares = new Shares(interpreter, call.Operation);
        return Admission(
            interpreter,
            call.Operation,
            values.With(values.Parts.Select(part => part is PeopleRun run ? shares.ReduceRun(run) : part))
        );
    }
}
