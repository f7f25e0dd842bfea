using Leakage.Engine;

namespace Leakage.Analyzers.Declarations;

/// <summary>The engine knows what each argument accepts; this words its refusals for the attribute that gave the argument.</summary>
internal static class EngineArguments
{
    /// <param name="call">Passes the arguments to the engine.</param>
    /// <param name="rename">The attribute's name for a parameter, where it is not just the same in upper case.</param>
    public static T Check<T>(Func<T> call, Func<string, string>? rename = null)
    {
        try
        {
            return call();
        }
        catch (ArgumentException refusal) when (refusal.ParamName is { Length: > 0 } parameter)
        {
            string option = char.ToUpperInvariant(parameter[0]) + parameter.Substring(1);
            string reason = Guard.Reason(refusal);
            string continuation = char.ToLowerInvariant(reason[0]) + reason.Substring(1);
            throw RefusalException.Invalid($"{rename?.Invoke(option) ?? option} {continuation}");
        }
    }
}
