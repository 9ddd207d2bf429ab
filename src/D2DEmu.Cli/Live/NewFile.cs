namespace D2DEmu.Cli;

/// <summary>Checks the name of a single file that a command is about to write.</summary>
internal static class NewFile
{
    /// <summary>The scenario's own file, and those that it names.</summary>
    public static IEnumerable<string> InputsOf(Scenario scenario, Invocation call) =>
        InputFiles.NamedBy(scenario).Select(file => file.Path).Concat(scenario.Parts.Name is { } name ? [call.Terminal.PathOf(name)] : []);

    /// <summary>Its absolute path. An existing file is replaced only under <c>--force</c>, and a file in use never.</summary>
    public static string PathOf(string name, Invocation call, IEnumerable<string> inUse, Origin origin)
    {
        var path = name.Length > 0 && !name.Contains('\0', StringComparison.Ordinal) && !Path.EndsInDirectorySeparator(name)
            ? call.Terminal.PathOf(name)
            : throw origin.Error($"{TomlValue.Show(name)} is not the name of a file.");
        FileClaim.RefuseIfTaken(path, name, origin);
        return Directory.Exists(path) ? throw origin.Error($"{name} is a folder, not a file.")
            : inUse.Any(other => RealPath.Same(other, path)) ? throw origin.Error($"{name} is in use by this run. Choose another name.")
            : File.Exists(path) && !call.Force ? throw origin.Error($"{name} exists. Choose another name, or start with --force.")
            : path;
    }
}
