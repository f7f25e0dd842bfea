using Leakage.Engine;

namespace Leakage.Analyzers.Declarations;

/// <summary>Reads the distribution that one [PrivateInput] gives.</summary>
internal sealed class InputReader(Annotation annotation, DataFiles files)
{
    private static readonly string[] Common = ["Resolution", "Name", "For", "Where", "Weight"];

    public static InputModel Model(IReadOnlyList<Annotation> parts, DataFiles files)
    {
        if (parts.Count > 1 && !parts.All(part => part.Has("Weight")))
        {
            throw RefusalException.Invalid(
                "Several [PrivateInput] in one place contradict each other. Give each a Weight to make a mixture, or tell them apart with Name, For or Where."
            );
        }

        double?[] resolutions =
        [
            .. parts.Select(part => part.Number("Resolution")).Where(resolution => resolution is not null).Distinct(),
        ];
        if (resolutions.Length > 1)
        {
            throw RefusalException.Invalid("The parts of a mixture must have the same Resolution.");
        }

        var model = new InputModel(
            [.. parts.Select(part => new InputReader(part, files).Part())],
            resolutions.FirstOrDefault(),
            [.. parts.Select(part => part.Site).Where(site => site >= 0)]
        );
        return !EngineArguments
            .Check(model.ToInput, name => name == "Parts" ? "The parts of a mixture" : name)
            .IsConstant
            ? model
            : throw RefusalException.Invalid(
                "The distribution has only one value, so there would be nothing to lose and every sum would pass. Declare what an attacker does not know"
                    + (model.IsEmpirical ? ", with a finer Resolution." : ".")
            );
    }

    private InputPart Part()
    {
        var family =
            annotation.Arguments is [{ Value: int value }] && Enum.IsDefined(typeof(Family), value)
                ? (Family)value
                : throw RefusalException.Invalid("The first argument must be a member of Distribution.");
        double weight = Positive("Weight") ?? 1,
            resolution = Positive("Resolution") ?? 1;
        var part = new InputPart(family, Arguments(family, resolution), weight);
        EngineArguments.Check(part.ToInput, name => name == "SigmaSquared" && annotation.Has("Sigma") ? "Sigma" : name);
        return part;
    }

    private EquatableArray<double> Arguments(Family family, double resolution)
    {
        switch (family)
        {
            case Family.Uniform:
                Accept(family, "Min and Max", ["Min", "Max"]);
                return [Number("Min"), Number("Max")];
            case Family.Poisson:
                Accept(family, "Lambda", ["Lambda"]);
                return [Number("Lambda")];
            case Family.Bernoulli:
                Accept(family, "P", ["P"]);
                return [Number("P")];
            case Family.Categorical:
                Accept(family, "Values and Probabilities", ["Values", "Probabilities"]);
                return
                    annotation.Numbers("Values") is { } values
                    && annotation.Numbers("Probabilities") is { } masses
                    && values.Length == masses.Length
                    ? [.. values, .. masses]
                    : throw RefusalException.Invalid("Probabilities must have one entry for each of Values.");
            case Family.Normal:
                Accept(
                    family,
                    "StdDev or Variance, and may have a Mean",
                    ["StdDev"],
                    ["Variance"],
                    ["Mean", "StdDev"],
                    ["Mean", "Variance"]
                );
                return [annotation.Number("Mean") ?? 0, Deviation()];
            case Family.LogNormal:
                Accept(
                    family,
                    "Mu with Sigma or SigmaSquared, or else Mean with StdDev or Variance",
                    ["Mu", "Sigma"],
                    ["Mu", "SigmaSquared"],
                    ["Mean", "StdDev"],
                    ["Mean", "Variance"]
                );
                return annotation.Has("Mu")
                    ? [Number("Mu"), Positive("SigmaSquared") ?? Math.Pow(Positive("Sigma")!.Value, 2)]
                    : FromMoments();
            default:
                Accept(family, "File, Column and Resolution", ["File", "Column", "Resolution"]);
                return Empirical(resolution);
        }
    }

    private EquatableArray<double> FromMoments()
    {
        var (mu, sigmaSquared) = EngineArguments.Check(
            () => Input.LogMoments(Number("Mean"), Deviation()),
            name => name == "StdDev" && annotation.Has("Variance") ? "Variance" : name
        );
        return [mu, sigmaSquared];
    }

    private EquatableArray<double> Empirical(double resolution)
    {
        var file = files.Open(annotation.Text("File") ?? throw RefusalException.Invalid("File must name a CSV file."));
        var column = file.Read(table =>
            table.Require(
                annotation.Text("Column") ?? throw RefusalException.Invalid("Column must name a column of the file.")
            )
        );
        files.MarkSample(column);
        return new(
            file.Remember(
                $"sample{Words.Number(resolution, 17)} {column.Name}",
                _ => EmpiricalDistribution.Table(column, resolution).ToArray(),
                table => 2 * table.Length
            )
        );
    }

    /// <summary>The arguments given must be exactly one of the <paramref name="forms"/>, besides those that every family takes.</summary>
    private void Accept(Family family, string needs, params string[][] forms)
    {
        string[] given = [.. annotation.Names];
        if (!Array.Exists(forms, form => !form.Except(given).Any() && !given.Except(form).Except(Common).Any()))
        {
            string[] own = [.. given.Except(Common)];
            throw RefusalException.Invalid(
                $"Distribution.{family} needs {needs}; this declaration has {(own.Length == 0 ? "none of them" : Words.List(own, 8))}."
            );
        }
    }

    private double Number(string name) => annotation.Number(name) ?? double.NaN;

    private double? Positive(string name) =>
        annotation.Number(name) is { } value ? EngineArguments.Check(() => Guard.Positive(value, name)) : null;

    private double Deviation() => Positive("StdDev") ?? Math.Sqrt(Positive("Variance")!.Value);
}
