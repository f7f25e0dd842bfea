using Leakage.Analyzers.Hosting;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Testing;

namespace Leakage.Analyzers.Tests.Support;

/// <summary>Microsoft.CodeAnalysis.Testing, which also checks each warning under a pragma and each fix under Fix All.</summary>
internal static class Verify
{
    public static Task AnalyzerAsync(string markup, params DiagnosticResult[] expected)
    {
        var test = Prepared(new CSharpAnalyzerTest<LeakageAnalyzer, DefaultVerifier> { TestCode = markup });
        test.ExpectedDiagnostics.AddRange(expected);

        // That check expects silence in generated code, where sums must be reported like any others.
        test.TestBehaviors |= TestBehaviors.SkipGeneratedCodeCheck;
        return test.RunAsync();
    }

    /// <summary>The diagnostics in the fixed code are marked up too: a fix may leave a figure for the user to fill in.</summary>
    public static Task FixAsync<TFix>(string before, string after, int? iterations = null)
        where TFix : CodeFixProvider, new()
    {
        var test = Prepared(
            new CSharpCodeFixTest<LeakageAnalyzer, TFix, DefaultVerifier>
            {
                TestCode = before,
                FixedCode = after,
                NumberOfIncrementalIterations = iterations,
            }
        );
        test.FixedState.Sources.Add(("Library.cs", UserProject.Usings + UserProject.Library));
        test.FixedState.MarkupHandling = MarkupMode.Allow;
        test.TestBehaviors |= TestBehaviors.SkipGeneratedCodeCheck;
        return test.RunAsync();
    }

    public static T Prepared<T>(T test)
        where T : AnalyzerTest<DefaultVerifier>
    {
        test.ReferenceAssemblies = ReferenceAssemblies.Net.Net80;
        test.TestState.AdditionalReferences.Add(UserProject.Annotations);
        test.TestState.Sources.Add(("Library.cs", UserProject.Usings + UserProject.Library));
        return test;
    }
}
