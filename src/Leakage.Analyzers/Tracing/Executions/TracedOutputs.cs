using Leakage.Analyzers.Declarations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Works out what calls open: the statistic, and the noise on it.</summary>
internal sealed class TracedOutputs(ProjectDeclarations declared)
{
    /// <summary>Of one execution, given every way in which the code reaches it.</summary>
    public OutputModel Of(IReadOnlyList<SumObservation> sums) =>
        new(sums.Max(sum => sum.Reveals), WithShownDraws(CommonNoise(sums), sums), sums.All(IsAverage))
        {
            IsCounts = sums.All(IsCounts),
        };

    public static ExecutionModel WithShownDraws(ExecutionModel execution, IEnumerable<SumObservation> sums) =>
        execution with
        {
            Output = execution.Output with { Noise = WithShownDraws(execution.Output.Noise, sums) },
        };

    /// <summary>What the attributes on one body state, raised to what its calls show.</summary>
    /// <param name="stated">The executions of the attributes.</param>
    /// <param name="sums">The calls that they stand for.</param>
    /// <param name="countsDraws">Whether every call is known to open the same execution.</param>
    public List<ExecutionModel> Correct(List<ExecutionModel> stated, List<SumObservation> sums, bool countsDraws)
    {
        if (sums.Count == 0)
        {
            return stated;
        }

        // The attributes cannot be told apart, so where too few of them cover the calls, all are raised.
        var least = Revealed.Sum;
        foreach (var reveals in (Revealed[])[Revealed.Variance, Revealed.Histogram])
        {
            int calls = sums.Where(sum => sum.Reveals >= reveals).Select(sum => sum.Operation).Distinct().Count();
            int covering = stated
                .Where(own => own.Output.Reveals >= reveals)
                .Select(own => own.Site)
                .Distinct()
                .Count();
            least = calls > covering ? reveals : least;
        }

        var noise = countsDraws ? WithShownDraws(CommonNoise(sums), sums) : CommonNoise(sums);
        return stated.ConvertAll(execution =>
            execution with
            {
                Slices = noise is null ? execution.Slices : WithShownScale(execution.Slices, sums),
                Output = new OutputModel(execution.Output.Reveals.OrMore(least), noise, sums.TrueForAll(IsAverage))
                {
                    IsCounts = sums.TrueForAll(IsCounts),
                },
            }
        );
    }

    /// <summary>Noise on the sum of a function is in that function's unit, which is not known, so it is left out.</summary>
    public NoiseModel? NoiseOf(SumObservation sum)
    {
        if (sum.Shown != Revealed.Sum || sum.People.Any(run => run.Element is Derived))
        {
            return null;
        }

        var noises = declared.Noises;
        var ofImplementations = sum.Implementations.Select(noises.Of).Distinct().ToList();
        return noises.Of(sum.Method)
            ?? (ofImplementations is [{ } common] ? common : noises.Nearest(sum.Scope.Scopes()));
    }

    private static bool IsAverage(SumObservation sum) => sum.Mark.Kind == AnnotationKind.SecureAverage;

    /// <summary>A histogram that takes a vector from each person and returns one is the total of one-hot vectors.</summary>
    private static bool IsCounts(SumObservation sum) =>
        sum.Mark.Reveals == Revealed.Histogram
        && sum.Inputs.WithoutConversions().Type.ElementType().CanHoldPeople()
        && sum.Method.ReturnType.CanHoldPeople();

    /// <summary>An attribute states no common factor, which changes nothing until noise is added.</summary>
    private static EquatableArray<Slice> WithShownScale(EquatableArray<Slice> slices, List<SumObservation> sums)
    {
        var inputs = sums.SelectMany(sum => sum.People).Select(run => run.Element).OfType<Secret>();
        double scale = inputs.Select(input => Math.Abs(input.Weight)).Append(1).Max();
        return [.. slices.Select(slice => slice with { Weight = slice.Weight * scale })];
    }

    /// <summary>Every path to a call opens it again. A public method that is traced a second time adds none.</summary>
    private static NoiseModel? WithShownDraws(NoiseModel? noise, IEnumerable<SumObservation> sums)
    {
        int paths = sums.Count(sum => sum.Context.Start.Kind != StartKind.PublicMethod);
        return noise is null || paths <= noise.Draws ? noise : noise with { Draws = paths };
    }

    private NoiseModel? CommonNoise(IEnumerable<SumObservation> sums) =>
        sums.Select(NoiseOf).Distinct().ToList() is [var common] ? common : null;
}
