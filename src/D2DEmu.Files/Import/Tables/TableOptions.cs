using D2DEmu.Emulation;

namespace D2DEmu.Files;

/// <summary>
/// The values of <see cref="TableKeys"/> for one file. <c>Keys</c> lets a message name the key that would settle a doubt.
/// </summary>
internal sealed record TableOptions(TableKeys Keys, string? TimeColumn, TimeUnit TimeUnit, DateOrder DateOrder, DecimalMark DecimalMark,
    string? Encoding)
{
    public static TableOptions Of(TableKeys keys, Scenario scenario) => new(keys, scenario.Get(keys.TimeColumn),
        scenario.Get(keys.TimeUnit), scenario.Get(keys.DateOrder), scenario.Get(keys.DecimalMark), scenario.Get(keys.Encoding));

    public static TableOptions Of(TableKeys keys, LogSource log) => new(keys, log.Get(keys.TimeColumn),
        log.Get(keys.TimeUnit), log.Get(keys.DateOrder), log.Get(keys.DecimalMark), log.Get(keys.Encoding));

    /// <summary>With what is left open taken from other options for the same file.</summary>
    public TableOptions Or(TableOptions other) => new(Keys, TimeColumn ?? other.TimeColumn, TimeUnit == default ? other.TimeUnit : TimeUnit,
        DateOrder == default ? other.DateOrder : DateOrder, DecimalMark == default ? other.DecimalMark : DecimalMark,
        Encoding ?? other.Encoding);

    /// <summary>A key as a message names it. Those of a log stand in its own table, not in a section.</summary>
    public static string Name(Setting key) => key.Section == "log" ? $"the log's \"{key.Name}\"" : key.Key;
}
