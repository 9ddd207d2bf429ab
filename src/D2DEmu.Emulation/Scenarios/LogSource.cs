namespace D2DEmu.Emulation.Scenarios;

internal enum LogKind
{
    Gain,
    Delay,
    Packets,
    Curves,
    Layouts,
}

internal enum GainUnit
{
    Auto,
    Db,
    Dbm,
    LossDb,
    W,
    Mw,
    Linear,
}

internal enum LoggedTimes
{
    Auto,
    Instants,
    Gaps,
}

/// <summary>A log of gains, delays or packets, or a table of error curves or of layouts: a file, and how to read it.</summary>
internal sealed class LogSource
{
    public static readonly TextSetting Column = new("log.column",
        "The column of the values; by default one called gain, RSRP or path loss; delay, latency or RTT; or size or length.");

    public static readonly NumberSetting ReferenceDbm = new("log.reference_dbm", 0, -300, 300,
        "Subtracted from the column to give the gain in dB.");

    public static readonly FlagSetting Interpolate = new("log.interpolate", false,
        "Whether the gain moves linearly in dB between samples, or holds until the next.");

    public static readonly NumberSetting Scale = new("log.scale", double.NaN, 0, 1e6,
        "A logged delay times this is the one-way delay in ms. By default 0.5 for ping's round trips, and 1 for a CSV column in ms.")
    { Or = "auto" };

    public static readonly ChoiceSetting<string> Format = new("log.format", "auto", "The file's format, in place of recognising it.",
        ["auto", "csv", "srsue", "ping", "fping", "irtt"]);

    public static readonly ChoiceSetting<GainUnit> Unit = Choice.Of("log.unit", GainUnit.Auto,
        "What the column holds: a gain or power in dB or dBm, a loss in dB, a power in W or mW, or a gain as a plain ratio.");

    public static readonly FlagSetting IgnoreTotals = new("log.ignore_totals", false,
        "Whether only the lines of a ping log count, and not its closing statistics.");

    public static readonly ChoiceSetting<LoggedTimes> Times = Choice.Of("log.times", LoggedTimes.Auto,
        "Whether a packet's time is an instant, or the gap since the packet before; by default as the header says.");

    public static readonly EfficienciesSetting Efficiency = new("log.efficiency",
        "Each MCS's efficiency, in place of a column. With one entry, a file without an MCS column is that MCS's curve.");

    public static readonly TableKeys Table = new("log");

    private readonly Dictionary<Setting, object> options;

    private LogSource(InputFile file, Dictionary<Setting, object> options) => (File, this.options) = (file, options);

    public InputFile File { get; }

    /// <summary>The keys of all kinds of log.</summary>
    public static IReadOnlyList<Setting> Options => [.. Enum.GetValues<LogKind>().SelectMany(OptionsOf).Distinct()];

    /// <summary>The keys that a log's table may have besides <c>file</c>, each under its <see cref="Setting.Name"/>.</summary>
    public static IReadOnlyList<Setting> OptionsOf(LogKind kind) => kind switch
    {
        LogKind.Gain => [Format, Column, Unit, ReferenceDbm, Interpolate, .. Table.All],
        LogKind.Delay => [Format, Column, Scale, IgnoreTotals, .. Table.Timeless],
        LogKind.Packets => [Column, Times, .. Table.All],
        LogKind.Curves => [Efficiency, .. Table.Timeless],
        _ => Table.Timeless,
    };

    public static LogSource From(object toml, LogKind kind, string name, Origin origin)
    {
        if (toml is not IReadOnlyDictionary<string, object> table)
        {
            return new LogSource(InputFile.From(toml, name, origin), []);
        }

        var known = OptionsOf(kind);
        var options = new Dictionary<Setting, object>();
        foreach (var (key, value) in table.Where(entry => entry.Key != "file"))
        {
            var option = known.FirstOrDefault(candidate => candidate.Name == key)
                ?? throw origin.Error($"unknown key \"{key}\" in {name}.{Spelling.Hint(key, known.Select(k => k.Name).Append("file"))}");
            options[option] = option.Accept(value, origin);
        }

        var file = table.GetValueOrDefault("file") ?? throw origin.Error($"{name} needs a \"file\".");
        return new LogSource(InputFile.From(file, $"{name}.file", origin), options);
    }

    public T Get<T>(Setting<T> option) => (T)(options.GetValueOrDefault(option) ?? option.DefaultIn(Scenario.Default))!;

    public object ToToml()
    {
        var table = new Dictionary<string, object> { ["file"] = File.Path };
        foreach (var (option, value) in options)
        {
            table[option.Name] = option.ToToml(value);
        }

        return table;
    }
}
