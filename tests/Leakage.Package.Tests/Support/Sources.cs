namespace Leakage.Package.Tests.Support;

/// <summary>The paper's pay-gap study as a user would write it, in C# 7.3.</summary>
internal static class Sources
{
    // From the paper-single cases of the engine's reference losses.
    public const double PriorBits = 3.066439;
    public const double LossOfFive = 0.16946069568;
    public const double LossOfSix = 0.13727174079;
    public const double LossOfTwoPoisson = 0.52046675912;
    public const double Tolerance = 0.00014;

    public const string Salary =
        "[PrivateInput(Distribution.LogNormal, Mu = 1.6702, SigmaSquared = 0.145542, Resolution = 1)]";

    public const string Mpc = """
        using System.Collections.Generic;
        using System.Linq;
        using Leakage;

        namespace Survey
        {
            /// <summary>Stands for a protocol.</summary>
            public static class Mpc
            {
                /// <summary>Reveals an average.</summary>
                [SecureAverage]
                public static double Average(IEnumerable<double> inputs) => inputs.Average();
            }
        }
        """;

    public const string Program = """
        var study = new Survey.Study { Staff = new double[] { 1, 2, 3, 4, 5, 9 } };
        Survey.LeakageReport.EnsureParticipants("Study.Reveal", study.Staff.Length);
        System.Console.WriteLine($"{study.Reveal()} {Survey.LeakageReport.IsWithinBudget}");
        """;

    /// <summary>Five people who lose more than 5%, over a file that needs a full CSV parser.</summary>
    public const string RosterOfFive =
        "id,name\nI1,\"Aalto, Ilse\"\ni2,\"Işık, \"\"Ece\"\"\"\nI3,\"Two\nlines\"\ni4,Müller\nI5,Öberg\n";

    public const string Roster = """Roster = "staff.csv", IdColumn = "id" """;

    /// <param name="participants">The arguments of [Participants]. 5 exceed the budget, and 6 keep within it.</param>
    /// <param name="name">The name of the class.</param>
    /// <param name="above">A line above the method that reveals the average.</param>
    public static string Study(string participants, string name = "Study", string above = "") =>
        $$"""
            using Leakage;

            namespace Survey
            {
                {{Salary}}
                [LossBudget(Percent = 5)]
                internal sealed class {{name}}
                {
                    [Participants({{participants}})]
                    public double[] Staff { get; set; }

            {{above}}
                    public double Reveal() => Mpc.Average(Staff);
                }
            }
            """;

    public static Consumer WithStudy(this Consumer consumer, string participants) =>
        consumer.Write("Mpc.cs", Mpc).Write("Study.cs", Study(participants));

    /// <summary>Adds a sum of Poisson inputs within its budget, for which the engine calls MathNet.</summary>
    public static Consumer WithEveryDependencyInUse(this Consumer consumer) =>
        consumer
            .WithStudy(Roster)
            .Write("staff.csv", RosterOfFive)
            .Write(
                "Visits.cs",
                Study("2", "Visits")
                    .Replace(Salary, "[PrivateInput(Distribution.Poisson, Lambda = 4)]", StringComparison.Ordinal)
                    .Replace("Percent = 5", "Bits = 1", StringComparison.Ordinal)
            );
}
