using Leakage.Reporting;
using Leakage.Studies.Common;
using Leakage.Studies.Findings;
using Leakage.Studies.Model;

namespace Leakage.Studies.Assessing;

/// <summary>
/// Judges a study. The analyzer and the generator share the results, as do edits that leave the study as it was.
/// </summary>
internal static class Assessor
{
    public const int CacheCapacity = 32;

    private static readonly BoundedCache<Study, Assessment> Cache = new(CacheCapacity);

    public static int CachedCount => Cache.Count;

    /// <summary>A failure of the assessment itself becomes a finding.</summary>
    public static Assessment Assess(Study study, CancellationToken cancellation)
    {
        try
        {
            // A study holds its rosters, and a few old versions of a large one would fill a compiler server's memory.
            Cache.Forget(old => IsOutdatedBy(old, study));
            if (study.Sets.Count == 0)
            {
                return new Assessment();
            }

            return Cache.Get(study, () => AssessmentBuilder.Build(study, cancellation), cancellation);
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            return new Assessment { Verdict = Verdict.Unproven, Findings = [Finding.InternalFailure(failure)] };
        }
    }

    private static bool IsOutdatedBy(Study old, Study current) =>
        old.Files.Any(file => current.Files.Any(file.IsOtherVersionOf));
}
