namespace Leakage.Studies.Findings;

/// <summary>Stops reading one declaration or call. Whoever catches it reports it.</summary>
internal class RefusalException(string? rule, string message) : Exception(message)
{
    /// <summary>Null where the cause has been reported already, as an error.</summary>
    public string? Rule => rule;

    public static RefusalException Reported() => new(null, "");

    public static RefusalException Invalid(string message) => new(RuleIds.Invalid, message);
}
