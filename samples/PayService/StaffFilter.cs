namespace PayService;

/// <summary>Whom an average is over. Nothing here can select by salary, which a ledger could not see.</summary>
internal sealed record StaffFilter(string? Department, string? Sex, int? HiredFrom, int? HiredTo)
{
    public IQueryable<Employee> Apply(IQueryable<Employee> staff) =>
        staff
            .Where(employee => Department == null || employee.Department == Department)
            .Where(employee => Sex == null || employee.Sex == Sex)
            .Where(employee => HiredFrom == null || employee.HiredIn >= HiredFrom)
            .Where(employee => HiredTo == null || employee.HiredIn <= HiredTo);

    /// <summary>Such as "Sales, F, hired from 2015".</summary>
    public string Describe()
    {
        string? from = HiredFrom is null ? null : $"hired from {HiredFrom}";
        string? to = HiredTo is null ? null : $"hired up to {HiredTo}";
        string?[] parts = [Department, Sex, from, to];
        return string.Join(", ", parts.OfType<string>().DefaultIfEmpty("everybody"));
    }
}
