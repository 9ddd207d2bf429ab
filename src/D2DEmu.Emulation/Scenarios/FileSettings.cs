using D2DEmu.Radio;

namespace D2DEmu.Emulation.Scenarios;

/// <summary>A file that a scenario names, and where it does so.</summary>
/// <param name="Path">Absolute.</param>
internal sealed record InputFile(string Path, Origin Origin)
{
    public static InputFile From(object toml, string name, Origin origin) =>
        toml is string { Length: > 0 } path && !path.Contains('\0', StringComparison.Ordinal)
            ? new InputFile(System.IO.Path.GetFullPath(path, origin.Folder ?? Environment.CurrentDirectory), origin)
            : throw origin.Error($"{name} must be a file name in quotes, not {TomlValue.Show(toml)}.");
}

/// <summary>An optional file, or a list of them.</summary>
internal sealed class FilesSetting(string key, string help) : Setting<IReadOnlyList<InputFile>?>(key, null, help)
{
    public override string Allowed => "a file name, or a list of them";

    public override object Accept(object toml, Origin origin) => toml is IReadOnlyList<object> list
        ? list.Count > 0 ? list.Select(item => InputFile.From(item, Key, origin)).ToArray() : throw Refuse(toml, origin)
        : new[] { InputFile.From(toml, Key, origin) };

    public override object ToToml(object value) => (IReadOnlyList<InputFile>)value switch
    {
        [var only] => only.Path,
        var several => several.Select(file => (object)file.Path).ToArray(),
    };
}

/// <summary>An optional log of measurements.</summary>
internal sealed class LogSetting(string key, string help) : Setting<LogSource?>(key, null, help)
{
    public LogKind Kind { get; init; } = LogKind.Delay;

    public override string Allowed =>
        $"a file name, or a table with \"file\" and \"{(Kind is LogKind.Curves or LogKind.Layouts ? "where" : "column")}\"";

    public override object Accept(object toml, Origin origin) => LogSource.From(toml, Kind, Key, origin);

    public override object ToToml(object value) => ((LogSource)value).ToToml();
}

/// <summary>An optional point.</summary>
internal sealed class PointSetting(string key, string help) : Setting<Point?>(key, null, help)
{
    public override string Allowed => "a point [x, y]";

    public override object Accept(object toml, Origin origin) => TomlValue.ToPoint(toml, Key, origin);

    public override object ToToml(object value) => TomlValue.FromPoint((Point)value);
}
