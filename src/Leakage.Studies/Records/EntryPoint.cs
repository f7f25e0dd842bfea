using Leakage.Studies.Common;
using Leakage.Studies.Model;

namespace Leakage.Studies.Records;

/// <summary>An execution, by the assembly that reveals it and its name there.</summary>
internal sealed record ExecutionKey(string Assembly, string Name);

/// <summary>A method that other projects can call, and that reveals sums.</summary>
/// <param name="Name">What a call of it is spelled with.</param>
/// <param name="Id">Its documentation id; in a record of version 1, Type.Method.</param>
/// <param name="Executions">The recorded sums that it reveals.</param>
/// <param name="IsOpen">Whether its arguments decide who is in a sum, so that another caller reveals other sums.</param>
internal sealed record EntryPoint(string Name, string Id, EquatableArray<ExecutionKey> Executions, bool IsOpen)
{
    /// <summary>Version 1 lists none, but a traced execution is named after the method that it stands in.</summary>
    public static EquatableArray<EntryPoint> FromNames(string assembly, IEnumerable<ExecutionModel> executions)
    {
        var byMethod = executions
            .Where(execution => execution.Assembly == assembly)
            .GroupBy(execution => execution.Name.Split('[', '#')[0]);
        return
        [
            .. byMethod.Select(method => new EntryPoint(
                method.Key.Substring(method.Key.LastIndexOf('.') + 1),
                method.Key,
                [.. method.Select(execution => new ExecutionKey(assembly, execution.Name))],
                IsOpen: false
            )),
        ];
    }
}
