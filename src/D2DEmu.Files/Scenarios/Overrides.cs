using System.Globalization;

namespace D2DEmu.Files;

/// <summary>Reads <c>KEY=VALUE</c> as typed on a command line. The value is TOML, or else a bare word that stands for a string.</summary>
internal static class Overrides
{
    /// <summary>Reads one <c>--set</c>.</summary>
    /// <param name="text">Such as <c>power.scheme=sddpc</c>.</param>
    /// <param name="workingFolder">Where a relative path is looked for.</param>
    /// <param name="scenarioFolder">Where else it is looked for.</param>
    public static Assignment Parse(string text, string workingFolder, string? scenarioFolder = null)
    {
        var origin = new Origin($"--set {(text.Length > 80 ? text[..80] + "…" : text)}", Folder: workingFolder);
        return text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } key, var value]
            ? Parse(key, value, origin, scenarioFolder)
            : throw origin.Error("write KEY=VALUE, such as power.scheme=sddpc.");
    }

    /// <summary>Reads a value for a key. A relative path is looked for in the origin's folder and in the scenario's.</summary>
    public static Assignment Parse(string key, string value, Origin origin, string? scenarioFolder = null)
    {
        var setting = Settings.Find(key, origin);
        var toml = ParseValue(value, origin);

        // A file or a column may well be called 2024.
        if (setting is FilesSetting or LogSetting or TextSetting && toml is long or double or bool)
        {
            toml = value;
        }

        var typed = Settings.Assign(key, toml, origin);
        if (scenarioFolder is null || PathsOf(typed) is not { Length: > 0 } here)
        {
            return typed;
        }

        var beside = Settings.Assign(key, toml, origin with { Folder = scenarioFolder });
        var there = PathsOf(beside);
        return here.SequenceEqual(there) || !there.All(Path.Exists) ? typed
            : !here.All(Path.Exists) ? beside
            : throw origin.Error(
                $"this could mean {here.Except(there).FirstOrDefault()} or {there.Except(here).FirstOrDefault()}. Give the full path.");
    }

    /// <summary>The <see cref="TomlValue"/> value that some typed text stands for.</summary>
    public static object ParseValue(string text, Origin origin)
    {
        try
        {
            return HasComment(text) ? text : TomlReader.ReadValue(text, origin) ?? text;
        }
        catch (BadInputException) when (text is not ['[' or '{' or '"' or '\'', ..])
        {
            // TOML is stricter about numbers than people are at a prompt: .5, 5. and 007.
            return text.All(letter => char.IsAsciiDigit(letter) || letter is '.' or '-' or '+' or 'e' or 'E')
                && double.TryParse(text, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
                ? number
                : text;
        }
    }

    private static bool HasComment(string text) =>
        text is not ['[' or '{' or '"' or '\'', ..] && text.Contains('#', StringComparison.Ordinal);

    private static string[] PathsOf(Assignment change) => [.. NamedFiles.InValue(change.Value).Select(file => file.Path)];
}
