namespace D2DEmu.Cli;

/// <summary>A command of the tool, run for Python, which then reads the output folder.</summary>
/// <param name="Arguments">The command line, without <c>--out</c>.</param>
/// <param name="Out">The output folder; null for one that lasts as long as the engine.</param>
/// <param name="Policies">Those that take the place of the scheme.</param>
internal sealed record ToolCall(string[] Arguments, string? Out, PythonPolicy[] Policies) : IDisposable
{
    private DirectoryInfo? scratch;

    /// <returns>The answer, as JSON.</returns>
    public string Run(Terminal terminal, CancellationToken cancellation)
    {
        var folder = Out ?? (scratch = Directory.CreateTempSubdirectory("d2demu-")).FullName;
        List<Warning> warnings = [];
        terminal = terminal with { TakeWarning = warnings.Add, DiscardsResults = Out is null };
        var exitCode = Tool.Run([.. Arguments, $"--out={folder}"], terminal, cancellation);
        return JsonText.Of(json =>
        {
            json.WriteNumber("exit_code", exitCode);
            json.WriteString("folder", terminal.PathOf(folder));
            json.WriteWarnings(warnings);
        });
    }

    public void Dispose() => scratch?.Delete(recursive: true);
}
