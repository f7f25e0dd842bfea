using Leakage.Runtime;
using Microsoft.AspNetCore.Diagnostics;

namespace PayService;

/// <summary>Answers a refusal, and a ledger that cannot use its store, with a problem response.</summary>
internal sealed class LedgerProblems : IExceptionHandler
{
    public async ValueTask<bool> TryHandleAsync(
        HttpContext httpContext,
        Exception exception,
        CancellationToken cancellationToken
    )
    {
        var problem = exception switch
        {
            ReleaseRefusedException refusal => Refused(refusal),
            LedgerException => Results.Problem(
                "The ledger is not available.",
                statusCode: StatusCodes.Status503ServiceUnavailable
            ),
            _ => null,
        };
        if (problem is null)
        {
            return false;
        }

        await problem.ExecuteAsync(httpContext);
        return true;
    }

    private static IResult Refused(ReleaseRefusedException refusal) =>
        Results.Problem(
            refusal.Message,
            statusCode: StatusCodes.Status403Forbidden,
            title: "This average would reveal too much",
            extensions: new Dictionary<string, object?>
            {
                ["reason"] = refusal.Reason.ToString(),
                ["peopleAffected"] = refusal.PeopleAffected,
                ["earlierReleases"] = refusal.EarlierReleases,
            }
        );
}
