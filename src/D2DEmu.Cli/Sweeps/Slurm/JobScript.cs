using System.Runtime.InteropServices;

namespace D2DEmu.Cli;

/// <summary>The script of a job array. It holds paths and nothing of the scenario, which the tasks read from files.</summary>
internal static class JobScript
{
    public static string For(string storeFolder, string batch) =>
        $"#!/bin/sh\nexec {string.Join(' ', ThisProgram().Concat([SweepTaskCommand.Word, storeFolder, batch]).Select(Quote))} "
        + "\"$SLURM_ARRAY_TASK_ID\"\n";

    /// <summary>One word for a POSIX shell, whatever it holds.</summary>
    public static string Quote(string word) =>
        word.Length > 0 && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "/._-".Contains(letter))
        ? word
        : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    /// <summary>
    /// The runtime's own dotnet with our assembly, since an apphost or a tool's shim finds the runtime through an environment
    /// that a node may lack. A self-contained build has no such dotnet, and needs none.
    /// </summary>
    private static string[] ThisProgram()
    {
        var dotnet = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", "dotnet"));
        var assembly = typeof(JobScript).Assembly.Location;
        return File.Exists(dotnet) && assembly.Length > 0 ? [dotnet, assembly] : [Environment.ProcessPath!];
    }
}
