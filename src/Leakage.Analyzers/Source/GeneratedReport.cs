namespace Leakage.Analyzers.Source;

/// <summary>Recognises the class that our own generator adds.</summary>
internal static class GeneratedReport
{
    public const string Name = "LeakageReport";
    public const string FileName = Name + ".g.cs";

    /// <summary>The compiler files generated source under the name of its generator.</summary>
    public static bool IsIn(SyntaxTree tree) =>
        tree.FilePath.Replace('\\', '/').EndsWith("LeakageGenerator/" + FileName, StringComparison.Ordinal);
}
