using Leakage;
using SecretSharing;

namespace CityTables;

/// <summary>
/// The libraries publish their own table of average salaries, with all its totals. Whole, it fails. The cells under
/// Withhold are the plan that the failing build gives.
/// </summary>
[Participants("librarians", Roster = "library.csv", CountColumn = "count")]
[PrivateInput(
    Distribution.LogNormal,
    Mu = SyntheticSalaries.Mu,
    SigmaSquared = SyntheticSalaries.SigmaSquared,
    Resolution = 10_000,
    Name = "Salary"
)]
[LossBudget(Percent = 5)]
[Execution("library", "librarians")]
#if WITHHOLD_NOTHING
[Execution("branch", "librarians", GroupBy = "branch")]
[Execution("grade", "librarians", GroupBy = "grade")]
[Execution("cell", "librarians", GroupBy = "branch,grade")]
#else
[Execution(
    "branch",
    "librarians",
    GroupBy = "branch",
    Withhold = ["branch[branch=Harbour]", "branch[branch=Hillside]"]
)]
[Execution("grade", "librarians", GroupBy = "grade", Withhold = ["grade[grade=Librarian]", "grade[grade=Manager]"])]
[Execution(
    "cell",
    "librarians",
    GroupBy = "branch,grade",
    Withhold = [
        "cell[branch=Harbour, grade=Manager]",
        "cell[branch=Hillside, grade=Librarian]",
        "cell[branch=Hillside, grade=Manager]",
    ]
)]
#endif
internal static class LibraryTable;
