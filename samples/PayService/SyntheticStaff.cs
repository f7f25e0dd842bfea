using Microsoft.EntityFrameworkCore;
using SecretSharing;

namespace PayService;

/// <summary>Made-up employees for a new database: 60 in each department, half of them women.</summary>
internal static class SyntheticStaff
{
    private const int Count = 240;

    private static readonly string[] Departments = ["Sales", "Engineering", "Support", "Finance"];

    public static async Task FillIfEmptyAsync(IServiceProvider services)
    {
        await using var scope = services.CreateAsyncScope();
        var db = scope.ServiceProvider.GetRequiredService<StaffDb>();
        await db.Database.EnsureCreatedAsync();
        if (await db.Staff.AnyAsync())
        {
            return;
        }

        var salaries = new SyntheticSalaries(seed: 1);
        for (int number = 0; number < Count; number++)
        {
            var employee = new Employee
            {
                Id = $"employee-{number}",
                Department = Departments[number * Departments.Length / Count],
                Sex = number % 2 == 0 ? "F" : "M",
                HiredIn = 2001 + number % 25,
                Salary = SalaryShares.Of(salaries.Next()),
            };
            db.Staff.Add(employee);
        }

        await db.SaveChangesAsync();
    }
}
