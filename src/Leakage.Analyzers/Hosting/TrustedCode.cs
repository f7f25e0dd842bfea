using Leakage.Analyzers.Tracing;

namespace Leakage.Analyzers.Hosting;

/// <summary>Words what the tracing could not follow and took on trust.</summary>
internal static class TrustedCode
{
    public static IEnumerable<string> Describe(TracedProject project)
    {
        var sums = project.Observations.OfType<SumObservation>().Where(sum => sum.Protocol is null).ToList();
        var starts = new HashSet<Start>(sums.Select(sum => sum.Context.Start));
        var conversions = project
            .Observations.OfType<TrustedConversion>()
            .Where(conversion => starts.Contains(conversion.Context.Start));
        var marked = NamesOf(sums.Select(sum => sum.Method))
            .Select(name => $"'{name}' reveals nothing but what its mark says, of all its inputs.");
        var converting = NamesOf(conversions.Select(conversion => conversion.Method))
            .Select(name => $"'{name}' keeps the value that it is given.");
        return marked.Concat(converting);
    }

    private static IEnumerable<string> NamesOf(IEnumerable<IMethodSymbol> methods) =>
        methods.Select(Symbols.ReportName).Distinct().OrderBy(name => name, StringComparer.Ordinal);
}
