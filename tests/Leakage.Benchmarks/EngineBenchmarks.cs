using System.Diagnostics;
using System.Numerics;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Leakage.Engine;
using Leakage.Engine.Designs;
using Leakage.Engine.Numerics;

namespace Leakage.Benchmarks;

/// <summary>Every call starts from a new input, so nothing is kept between them.</summary>
public class EngineBenchmarks
{
    private const int TransformSize = 1 << 14;

    private static readonly Input Normal = Input.Normal(0, 1);

    private readonly SparseCohort[] people =
    [
        .. Enumerable
            .Range(0, 100_000)
            .Select(person => new SparseCohort(
                Normal,
                1,
                [
                    .. Enumerable
                        .Range(0, Roster.Columns)
                        .Select(column => column * Roster.Groups + Roster.Group(person, column)),
                ],
                [1, 1, 1, 1, 1]
            )),
    ];

    public static void CompareWithSciPy()
    {
        var summary = BenchmarkRunner.Run<EngineBenchmarks>(
            DefaultConfig.Instance.AddJob(
                Job.ShortRun.WithIterationCount(7).WithToolchain(InProcessEmitToolchain.Instance)
            )
        );
        var ours = summary.Reports.ToDictionary(
            report => report.BenchmarkCase.Descriptor.WorkloadMethod.Name,
            report => report.ResultStatistics.Median / 1e6
        );
        var start = new ProcessStartInfo("/usr/bin/python3", [Path.Combine(AppContext.BaseDirectory, "baseline.py")])
        {
            UseShellExecute = false,
            RedirectStandardOutput = true,
        };

        // Where these are set they hold OpenBLAS to an older kernel, which would flatter us.
        start.Environment.Remove("OPENBLAS_CORETYPE");
        start.Environment.Remove("OPENBLAS_L2_SIZE");
        using var python = Process.Start(start);
        var engine = new EngineBenchmarks();
        foreach (
            string[] fields in python
                .StandardOutput.ReadToEnd()
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => line.Split(' '))
        )
        {
            double theirs = double.Parse(fields[1]);
            double result = (double)typeof(EngineBenchmarks).GetMethod(fields[0]).Invoke(engine, null);
            Console.WriteLine(
                $"{fields[0]}: {ours[fields[0]]:G3} ms against SciPy's {theirs:G3} ms, a ratio of {ours[fields[0]] / theirs:F2}; results {result:G8} and {double.Parse(fields[2]):G8}"
            );
        }

        Console.WriteLine(
            $"Transform: a ratio of {ours[nameof(OwnTransform)] / ours[nameof(MathNetTransform)]:F2} to MathNet's"
        );
        Console.WriteLine(
            $"Inverse: a ratio of {ours[nameof(OwnInverse)] / ours[nameof(MathNetInverse)]:F2} to MathNet's"
        );
    }

    [GlobalSetup]
    public void UseOneThreadAsInACompiler()
    {
        MathNet.Numerics.Control.UseManaged();
        MathNet.Numerics.Control.UseSingleThread();
    }

    [Benchmark]
    public double SmallUniform() =>
        Enumerable.Range(2, 51).Sum(participants => Loss.Of(Input.Uniform(0, 15), participants).Bits);

    [Benchmark]
    public double WideUniform() => Loss.Of(Input.Uniform(0, 4095), 6).Bits;

    [Benchmark]
    public double Salary() => Loss.Of(Input.LogNormal(1.6702, 0.145542), 25).Bits;

    [Benchmark]
    public double Leverages() =>
        new LossCalculator(Attack.Default, new WorkMeter(CancellationToken.None))
            .LossesOf(people)
            .Max(loss => loss.Estimate.Bits);

    [Benchmark]
    public double OwnTransform()
    {
        double[] real = new double[TransformSize];
        double[] imaginary = new double[TransformSize];
        Fft.Forward(ref real, ref imaginary, [TransformSize], new WorkMeter(CancellationToken.None));
        return real[0];
    }

    [Benchmark]
    public double MathNetTransform()
    {
        var values = new Complex[TransformSize];
        MathNet.Numerics.IntegralTransforms.Fourier.Forward(
            values,
            MathNet.Numerics.IntegralTransforms.FourierOptions.NoScaling
        );
        return values[0].Real;
    }

    [Benchmark]
    public bool OwnInverse() => SymmetricInverse.TryInvert(Covariance(), new WorkMeter(CancellationToken.None));

    [Benchmark]
    public double MathNetInverse()
    {
        var matrices = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build;
        return matrices.DenseOfRowArrays(Covariance()).Cholesky().Solve(matrices.DenseIdentity(500))[0, 0];
    }

    private static double[][] Covariance() =>
        [.. Enumerable.Range(0, 500).Select(i => Enumerable.Range(0, 500).Select(j => i == j ? 1000.0 : 1).ToArray())];
}
