using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Leakage.Analyzers.Tests.Support;

internal static class LedgerPackage
{
    /// <summary>What a project that references Leakage.Runtime is compiled against.</summary>
    public static MetadataReference[] References { get; } =
    [
        .. new[] { typeof(Runtime.Ledger), typeof(Engine.Loss), typeof(IServiceCollection), typeof(ILogger) }.Select(
            type => MetadataReference.CreateFromFile(type.Assembly.Location)
        ),
    ];
}
