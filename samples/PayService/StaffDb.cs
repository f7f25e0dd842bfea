using Microsoft.EntityFrameworkCore;

namespace PayService;

/// <summary>A salary never changes here. If it could, the ledger would need a version of it too.</summary>
internal sealed class Employee
{
    public required string Id { get; init; }

    public required string Department { get; init; }

    public required string Sex { get; init; }

    public required int HiredIn { get; init; }

    public required SalaryShares Salary { get; init; }
}

internal sealed class StaffDb(DbContextOptions<StaffDb> options) : DbContext(options)
{
    public DbSet<Employee> Staff => Set<Employee>();

    protected override void OnModelCreating(ModelBuilder modelBuilder) =>
        modelBuilder.Entity<Employee>().ComplexProperty(employee => employee.Salary);
}
