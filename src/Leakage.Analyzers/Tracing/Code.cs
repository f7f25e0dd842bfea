using Leakage.Analyzers.Declarations;

namespace Leakage.Analyzers.Tracing;

/// <summary>What every trace in a compilation shares.</summary>
internal sealed class Code
{
    public Code(ProjectDeclarations declared)
    {
        (Declared, Bodies) = (declared, new Bodies(declared));
        (Changes, Origins) = (new Changes(declared, Bodies), new Origins(declared, Bodies));
    }

    public ProjectDeclarations Declared { get; }

    public Bodies Bodies { get; }

    public Changes Changes { get; }

    public Origins Origins { get; }
}
