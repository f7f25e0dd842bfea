using Leakage.Runtime;
using Microsoft.EntityFrameworkCore;

namespace PayService;

internal static class Endpoints
{
    public const string Usage = """
        GET  /average?department=Sales&sex=F&hiredFrom=2010&hiredTo=2020    Every filter is optional.
        POST /employees    {"id": "new-1", "department": "Sales", "sex": "F", "hiredIn": 2026,
                            "salary": {"first": 20000, "second": -5000, "third": 42000}}
        GET  /report.html, /report.md, /report.json

        Ask for an average, add one employee to it, and ask again.
        """;

    private const int MaxTextLength = 100;

    public static async Task<IResult> AverageAsync(
        [AsParameters] StaffFilter filter,
        StaffDb db,
        Ledger ledger,
        CancellationToken cancellation
    )
    {
        var staff = await filter.Apply(db.Staff.AsNoTracking()).ToListAsync(cancellation);
        if (staff.Count == 0)
        {
            return Results.Problem("Nobody matches this filter.", statusCode: StatusCodes.Status404NotFound);
        }

        // A refusal is thrown, and LedgerProblems answers it.
        var salaries = await ledger.AdmitAsync(
            Policies.Salary(),
            filter.Describe(),
            staff,
            employee => employee.Id,
            employee => employee.Salary,
            cancellationToken: cancellation
        );
        double average = Committee.Average(salaries);
        return Results.Ok(new Answer(average, salaries.Count, salaries.WorstLoss.Bits));
    }

    /// <summary>A real service must know that this is a real person: invented ones make a crowd that hides nobody.</summary>
    public static async Task<IResult> AddEmployeeAsync(Employee employee, StaffDb db, CancellationToken cancellation)
    {
        string?[] texts = [employee.Id, employee.Department, employee.Sex];
        if (
            employee.Salary is null
            || texts.Any(text => string.IsNullOrWhiteSpace(text) || text.Length > MaxTextLength)
        )
        {
            string detail =
                $"Give the salary's shares, and an id, a department and a sex of 1 to {MaxTextLength} characters.";
            return Results.Problem(detail, statusCode: StatusCodes.Status400BadRequest);
        }

        if (await db.Staff.AnyAsync(other => other.Id == employee.Id, cancellation))
        {
            return Results.Problem("This id has a salary already.", statusCode: StatusCodes.Status409Conflict);
        }

        db.Staff.Add(employee);
        await db.SaveChangesAsync(cancellation);
        return Results.Created();
    }

    public static async Task<IResult> ReportAsync(string format, Ledger ledger, CancellationToken cancellation)
    {
        var report = await ledger.ReportAsync(cancellation);
        return format switch
        {
            "html" => Results.Text(report.Html, "text/html; charset=utf-8"),
            "md" => Results.Text(report.Markdown, "text/markdown; charset=utf-8"),
            "json" => Results.Text(report.Json, "application/json"),
            _ => Results.NotFound(),
        };
    }

    private sealed record Answer(double Average, int People, double WorstLossBits);
}
