using Leakage;
using SecretSharing;

namespace CityTables;

internal enum Sex
{
    Female,
    Male,
}

/// <summary>Every property but the salary is a column of headcounts.csv.</summary>
internal sealed record Employee(
    Sex Sex,
    string Race,
    string Job,
    int FirstYear,
    int LastYear,
    [PrivateInput(
        Distribution.LogNormal,
        Mu = SyntheticSalaries.Mu,
        SigmaSquared = SyntheticSalaries.SigmaSquared,
        Resolution = 10_000
    )]
        Share Salary
);
