using System.Diagnostics;

namespace Leakage.Benchmarks;

/// <summary>A C# compiler server of our own, whose processor time is therefore that of our compilations alone.</summary>
internal sealed class CompilerServer : IDisposable
{
    private readonly string pipe = $"leakage-{Guid.NewGuid():N}";
    private readonly string compilerFolder;
    private readonly Process server;

    public CompilerServer(string compilerFolder)
    {
        this.compilerFolder = compilerFolder;
        server = Process.Start("dotnet", [Path.Combine(compilerFolder, "VBCSCompiler.dll"), "-pipename:" + pipe]);
    }

    /// <summary>Repeats the project's first compilation, and gives the seconds of processor time that it took.</summary>
    public async Task<double> CompileAsync(ScratchProject project)
    {
        string[] arguments =
        [
            Path.Combine(compilerFolder, "csc.dll"),
            "-shared:" + pipe,
            "-nologo",
            "-noconfig",
            "@" + ScratchProject.ArgumentsFile,
        ];
        var before = ProcessorTime();
        using var client = Process.Start(
            new ProcessStartInfo("dotnet", arguments) { WorkingDirectory = project.Folder, UseShellExecute = false }
        );
        await client.WaitForExitAsync();
        if (client.ExitCode != 0)
        {
            throw new InvalidOperationException($"The compiler failed on {project.Name}.");
        }

        return (ProcessorTime() - before).TotalSeconds;
    }

    public void Dispose()
    {
        server.Kill();
        server.Dispose();
    }

    private TimeSpan ProcessorTime()
    {
        server.Refresh();
        return server.TotalProcessorTime;
    }
}
