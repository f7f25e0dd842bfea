using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Leakage.Analyzers.Hosting;

/// <summary>The findings of one compilation, as diagnostics for each of its files.</summary>
internal sealed class ProjectDiagnostics
{
    private readonly Compilation compilation;
    private readonly BuildSettings settings;
    private readonly SharedReading shared;

    public ProjectDiagnostics(Compilation compilation, AnalyzerOptions options, CancellationToken cancellation)
    {
        this.compilation = compilation;
        settings = BuildSettings.From(options.AnalyzerConfigOptionsProvider);
        shared = SharedReading.Of(compilation, options.AdditionalFiles, settings, cancellation);
    }

    public List<Diagnostic> In(SyntaxTree? tree, CancellationToken cancellation) =>
        [.. shared.FindingsIn(tree, cancellation).Select(ToDiagnostic)];

    /// <summary>What has no place in a file. A real build also gets its reports here.</summary>
    public List<Diagnostic> AtEnd(CancellationToken cancellation)
    {
        var diagnostics = In(tree: null, cancellation);
        if (CompleteOutputs(cancellation) is { } failure)
        {
            diagnostics.Add(ToDiagnostic(failure));
        }

        return diagnostics;
    }

    /// <summary>Leaves the reports and any correction for the targets. Gives a finding where that cannot be done.</summary>
    private Finding? CompleteOutputs(CancellationToken cancellation)
    {
        bool hasTargets = settings.WorkDirectory is not null;
        if (!hasTargets && FindCorrection(cancellation) is not null)
        {
            const string Message =
                "LeakageReport and the record for referencing projects leave out what is in other generators' output. "
                + "Only the package's MSBuild targets can correct that, so keep build and buildTransitive out of ExcludeAssets.";
            return new Finding(RuleIds.NotAnalysed, Finding.NoSite, Message);
        }

        if (BuildFiles.Of(compilation, settings) is not { } files)
        {
            return null;
        }

        string payload = Payload.Write(shared.Reading, [.. shared.Locations.Select(settings.Describe)], cancellation);
        if (files.TryWrite(BuildFiles.PayloadName, payload) is { } failure)
        {
            return failure;
        }

        return FindCorrection(cancellation) is { } source ? files.TryWrite(BuildFiles.CorrectionName, source) : null;
    }

    /// <summary>
    /// The true source of LeakageReport, or null if the generated one is right. A generator cannot see the output of
    /// another, such as a Razor page, but the analyzer sees all code.
    /// </summary>
    private string? FindCorrection(CancellationToken cancellation)
    {
        if (compilation.SyntaxTrees.LastOrDefault(GeneratedReport.IsIn) is not { } generated)
        {
            return null;
        }

        string source = ReportClass.Write(shared.Reading, GeneratedNamespace.From(settings, compilation), cancellation);
        return generated.GetText(cancellation).ToString() == source ? null : source;
    }

    /// <summary>Enforcement raises the severity here and not through WarningsAsErrors, which would overrule an .editorconfig.</summary>
    private Diagnostic ToDiagnostic(Finding finding)
    {
        var rule = Descriptors.Of(finding.Rule);
        bool isEnforced = settings.Enforces && (settings.IsStrict || !finding.IsAdvisory);
        return Diagnostic.Create(
            rule,
            shared.LocationOf(finding.Site),
            isEnforced ? DiagnosticSeverity.Error : rule.DefaultSeverity,
            finding.OtherSites.Select(shared.LocationOf),
            PropertiesOf(finding),
            finding.Message
        );
    }

    private ImmutableDictionary<string, string?> PropertiesOf(Finding finding)
    {
        var properties = ImmutableDictionary.CreateBuilder<string, string?>();
        foreach (var (name, value) in finding.Properties)
        {
            properties[name] = value;
        }

        var fixData = new FixData
        {
            Edits = [.. finding.Edits.Select(EditOf)],
            MinimumSizeEdits = [.. finding.MinimumSizeEdits.Select(EditOf)],
            ExecutionName = finding.ExecutionName,
            PassThrough = finding.PassThrough,
        };
        fixData.WriteTo(properties);
        return properties.ToImmutable();
    }

    private AttributeEdit EditOf((int Site, long Count) edit)
    {
        var attribute = shared.Locations[edit.Site];
        return new AttributeEdit(attribute.SourceTree!.FilePath, attribute.SourceSpan.Start, edit.Count);
    }
}
