using Leakage;
using Leakage.Runtime;

namespace PayService;

internal static partial class Policies
{
    [GeneratedPolicy("salary")]
    [PrivateInput(Distribution.LogNormal, Mean = 57_000, StdDev = 22_500, Resolution = 10_000)]
    [LossBudget(Percent = 5)]
    public static partial Policy Salary();
}
