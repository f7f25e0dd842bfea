using Leakage.Engine;

namespace Leakage.Analyzers.Declarations;

/// <summary>Reads the distribution that one [PrivateInput] gives.</summary>
internal sealed class InputReader(Annotation annotation, DataFiles files)
{
    private static readonly string[] OptionsOfEveryFamily =
    [
        "Resolution",
        "Name",
        "For",
        "Where",
        "Weight",
        "Dimensions",
    ];

    /// <summary>One attribute, or the parts of a mixture.</summary>
    public static InputModel Read(IReadOnlyList<Annotation> parts, DataFiles files)
    {
        if (parts.Count > 1 && !parts.All(part => part.Has("Weight")))
        {
            throw RefusalException.Invalid(
                "Several [PrivateInput] in one place contradict each other. "
                    + "Give each a Weight to make a mixture, or tell them apart with Name, For or Where."
            );
        }

        double? resolution = CommonResolution(parts);
        var model = new InputModel(
            [.. parts.Select(part => new InputReader(part, files).ReadPart())],
            resolution,
            [.. parts.Where(part => !part.IsForeign).Select(part => part.Site)]
        )
        {
            Dimensions = CommonDimensions(parts),
        };
        RequireSeveralValues(model);
        return model;
    }

    private static double? CommonResolution(IReadOnlyList<Annotation> parts)
    {
        var resolutions = parts
            .Select(part => part.Number("Resolution"))
            .Where(resolution => resolution is not null)
            .Distinct()
            .ToList();
        if (resolutions.Count > 1)
        {
            throw RefusalException.Invalid("The parts of a mixture must have the same Resolution.");
        }

        return resolutions.FirstOrDefault();
    }

    private static int? CommonDimensions(IReadOnlyList<Annotation> parts)
    {
        List<double> dimensions = [.. parts.Select(part => part.Number("Dimensions")).OfType<double>().Distinct()];
        if (dimensions.Count > 1)
        {
            throw RefusalException.Invalid("The parts of a mixture must have the same Dimensions.");
        }

        return dimensions is [var only] ? (int)only : null;
    }

    private static void RequireSeveralValues(InputModel model)
    {
        var input = EngineArguments.Check(model.ToInput, name => name == "Parts" ? "The parts of a mixture" : name);
        if (input.IsConstant)
        {
            throw RefusalException.Invalid(
                "The distribution has only one value, so there would be nothing to lose and every sum would pass. "
                    + "Declare what an attacker does not know"
                    + (model.IsEmpirical ? ", with a finer Resolution." : ".")
            );
        }
    }

    private InputPart ReadPart()
    {
        if (annotation.ConstructorArguments() is not [{ Value: int number }] || !Enum.IsDefined(typeof(Family), number))
        {
            throw RefusalException.Invalid("The first argument must be a member of Distribution.");
        }

        var family = (Family)number;
        double weight = Positive("Weight") ?? 1;
        double resolution = Positive("Resolution") ?? 1;
        var part =
            family == Family.Empirical
                ? ReadEmpirical(resolution, weight)
                : new InputPart(family, ReadArguments(family), weight);
        EngineArguments.Check(part.ToInput, name => name == "SigmaSquared" && annotation.Has("Sigma") ? "Sigma" : name);
        return part;
    }

    private EquatableArray<double> ReadArguments(Family family) =>
        family switch
        {
            Family.Uniform => ReadPlain(family, "Min", "Max"),
            Family.Poisson => ReadPlain(family, "Lambda"),
            Family.Bernoulli => ReadPlain(family, "P"),
            Family.Categorical => ReadCategorical(),
            Family.Normal => ReadNormal(),
            _ => ReadLogNormal(),
        };

    /// <summary>A family whose options are just the engine's arguments.</summary>
    private EquatableArray<double> ReadPlain(Family family, params string[] options)
    {
        RequireForm(family, Words.List(options), options);
        return [.. options.Select(Number)];
    }

    private EquatableArray<double> ReadCategorical()
    {
        RequireForm(Family.Categorical, "Values and Probabilities", ["Values", "Probabilities"]);
        double[]? values = annotation.Numbers("Values");
        double[]? probabilities = annotation.Numbers("Probabilities");
        if (values is null || probabilities is null || values.Length != probabilities.Length)
        {
            throw RefusalException.Invalid("Probabilities must have one entry for each of Values.");
        }

        return [.. values, .. probabilities];
    }

    private EquatableArray<double> ReadNormal()
    {
        RequireForm(
            Family.Normal,
            "StdDev or Variance, and may have a Mean",
            ["StdDev"],
            ["Variance"],
            ["Mean", "StdDev"],
            ["Mean", "Variance"]
        );
        return [annotation.Number("Mean") ?? 0, StandardDeviation()];
    }

    private EquatableArray<double> ReadLogNormal()
    {
        RequireForm(
            Family.LogNormal,
            "Mu with Sigma or SigmaSquared, or else Mean with StdDev or Variance",
            ["Mu", "Sigma"],
            ["Mu", "SigmaSquared"],
            ["Mean", "StdDev"],
            ["Mean", "Variance"]
        );
        if (annotation.Has("Mu"))
        {
            return [Number("Mu"), Positive("SigmaSquared") ?? Math.Pow(Positive("Sigma")!.Value, 2)];
        }

        var (mu, sigmaSquared) = EngineArguments.Check(
            () => Input.LogMoments(Number("Mean"), StandardDeviation()),
            name => name == "StdDev" && annotation.Has("Variance") ? "Variance" : name
        );
        return [mu, sigmaSquared];
    }

    private InputPart ReadEmpirical(double resolution, double weight)
    {
        RequireForm(
            Family.Empirical,
            "File, Column and Resolution",
            ["File", "Column", "Resolution"],
            ["File", "Column", "Resolution", "CodePage"]
        );
        string fileName = annotation.Text("File") ?? throw RefusalException.Invalid("File must name a CSV file.");
        var file = files.Open(fileName, annotation);
        string columnName = annotation.Text("Column")
            ?? throw RefusalException.Invalid("Column must name a column of the file.");
        var column = file.Read(table => table.Require(columnName));
        files.MarkSample(column);

        var sample = EmpiricalDistribution.Of(files.SampleOf(file, annotation.Where()), column, resolution);
        return new InputPart(Family.Empirical, sample.ValuesAndFrequencies, weight) { LeftOut = sample.LeftOut };
    }

    /// <summary>The options given must be exactly one of the <paramref name="forms"/>, besides those of every family.</summary>
    private void RequireForm(Family family, string needs, params string[][] forms)
    {
        string[] familyOptions = [.. annotation.Options.Except(OptionsOfEveryFamily)];
        if (Array.Exists(forms, form => form.All(annotation.Has) && familyOptions.All(form.Contains)))
        {
            return;
        }

        string given = familyOptions.Length == 0 ? "none of them" : Words.List(familyOptions, 8);
        throw RefusalException.Invalid($"Distribution.{family} needs {needs}; this declaration has {given}.");
    }

    private double Number(string option) => annotation.Number(option) ?? double.NaN;

    private double? Positive(string option) =>
        annotation.Number(option) is { } value ? EngineArguments.Check(() => Guard.Positive(value, option)) : null;

    private double StandardDeviation() => Positive("StdDev") ?? Math.Sqrt(Positive("Variance")!.Value);
}
