using Microsoft.Build.Framework;

namespace Leakage.Build;

/// <summary>Writes the response file that repeats a compilation with the corrected LeakageReport.</summary>
public sealed class WriteCompilerArguments : Microsoft.Build.Utilities.Task
{
    /// <summary>The first compilation has given every diagnostic already.</summary>
    private static readonly string[] Quiet = ["/skipanalyzers+", "/warn:0", "/warnaserror-"];

    /// <summary>The first is not allowed in a response file, and the second would empty the SARIF log.</summary>
    private static readonly string[] LeftOut = ["/noconfig", "/errorlog:"];

    /// <summary>The arguments of the first compilation.</summary>
    [Required]
    public ITaskItem[] FirstArguments { get; set; } = [];

    /// <summary>The file in which the analyzer left the true source of LeakageReport.</summary>
    [Required]
    public string Correction { get; set; } = "";

    /// <summary>The file to write.</summary>
    [Required]
    public string ResponseFile { get; set; } = "";

    /// <inheritdoc/>
    public override bool Execute()
    {
        // The compiler's task does not escape its arguments, so ItemSpec would turn a "%20" in a path into a space.
        var first = FirstArguments.Cast<ITaskItem2>().Select(argument => argument.EvaluatedIncludeEscaped);
        var repeated = first.Where(IsRepeated).Select(Quote);
        File.WriteAllLines(ResponseFile, [.. repeated, .. Quiet, $"/additionalfile:\"{Correction}\""]);
        return true;
    }

    private static bool IsRepeated(string argument) =>
        !LeftOut.Any(option => argument.StartsWith(option, StringComparison.OrdinalIgnoreCase));

    /// <summary>An argument has lost its quotation marks only where they stood around all of it.</summary>
    private static string Quote(string argument)
    {
        bool needsQuotes = argument.Any(letter => char.IsWhiteSpace(letter) || letter == '#');
        return needsQuotes && !argument.Contains('"') ? $"\"{argument}\"" : argument;
    }
}
