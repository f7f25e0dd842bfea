using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Tells whether a call has done all its work when the next statement runs.</summary>
internal static class CallTiming
{
    /// <summary>The compiler may leave out a [Conditional] call, and a task goes on by itself until it is awaited.</summary>
    public static bool MayBeUnfinished(IInvocationOperation call)
    {
        var method = call.TargetMethod;
        if (method.IsConditional)
        {
            return true;
        }

        bool givesTask = method.ReturnType.Name is "Task" or "ValueTask";
        return givesTask ? !IsWaitedFor(call) : method is { IsAsync: true, ReturnsVoid: true };
    }

    /// <summary>A task that is returned is the caller's to wait for.</summary>
    private static bool IsWaitedFor(IOperation task) =>
        task.Parent switch
        {
            IAwaitOperation or IReturnOperation => true,
            IPropertyReferenceOperation { Property.Name: "Result" } => true,
            IInvocationOperation { TargetMethod.Name: "Wait" or "GetResult", Arguments.Length: 0 } => true,
            IInvocationOperation { TargetMethod.Name: "ConfigureAwait" or "GetAwaiter" or "AsTask" } wrapper =>
                IsWaitedFor(wrapper),
            IConversionOperation conversion => IsWaitedFor(conversion),
            _ => false,
        };
}
