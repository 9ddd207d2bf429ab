namespace D2DEmu.Files;

/// <summary>
/// The values of <see cref="TableKeys"/> for one file. <c>Keys</c> lets a message name the key that would settle a doubt.
/// </summary>
internal sealed record TableOptions(TableKeys Keys, IReadOnlyList<string>? Columns, IReadOnlyDictionary<string, string[]>? Where,
    string? TimeColumn, string? DateColumn, TimeUnit TimeUnit, double FrameRateHz, string? TimeZone, DateOrder DateOrder,
    DecimalMark DecimalMark, string? Encoding)
{
    public Reading Reading { get; init; } = Reading.Latest;

    /// <summary>Whether the guesses of version 1.0.0 stand in place of a refusal.</summary>
    public bool Legacy => Reading == Reading.Of100;

    /// <summary>Whether what version 1.2.0 corrected applies.</summary>
    public bool Since120 => Reading >= Reading.Of120;

    public static TableOptions Of(TableKeys keys, Scenario from) => new(keys, from.Get(keys.Columns), from.Get(keys.Where),
        from.Get(keys.TimeColumn), from.Get(keys.DateColumn), from.Get(keys.TimeUnit), from.Get(keys.FrameRateHz), from.Get(keys.TimeZone),
        from.Get(keys.DateOrder), from.Get(keys.DecimalMark), from.Get(keys.Encoding));

    public static TableOptions Of(TableKeys keys, LogSource from) => new(keys, from.Get(keys.Columns), from.Get(keys.Where),
        from.Get(keys.TimeColumn), from.Get(keys.DateColumn), from.Get(keys.TimeUnit), from.Get(keys.FrameRateHz), from.Get(keys.TimeZone),
        from.Get(keys.DateOrder), from.Get(keys.DecimalMark), from.Get(keys.Encoding));

    /// <summary>With what is left open taken from other options for the same file.</summary>
    public TableOptions Or(TableOptions other) => this with
    {
        Columns = Columns ?? other.Columns,
        Where = Where ?? other.Where,
        TimeColumn = TimeColumn ?? other.TimeColumn,
        DateColumn = DateColumn ?? other.DateColumn,
        TimeUnit = TimeUnit == default ? other.TimeUnit : TimeUnit,
        FrameRateHz = double.IsNaN(FrameRateHz) ? other.FrameRateHz : FrameRateHz,
        TimeZone = TimeZone ?? other.TimeZone,
        DateOrder = DateOrder == default ? other.DateOrder : DateOrder,
        DecimalMark = DecimalMark == default ? other.DecimalMark : DecimalMark,
        Encoding = Encoding ?? other.Encoding,
    };

    /// <summary>A key as a message names it. Those of a log stand in its own table, not in a section.</summary>
    public static string Name(Setting key) => key.Section == "log" ? $"the log's \"{key.Name}\"" : key.Key;

    /// <summary>The advice to read only the rows that have one value in a column. It keeps what was chosen in other columns.</summary>
    public string PickRows(string column, string value)
    {
        var kept = Where?.Where(rule => ColumnRole.KeyOf(rule.Key) != ColumnRole.KeyOf(column))
            .Select(rule => TomlText.Pair(rule.Key, rule.Value is [var only] ? only : rule.Value.ToArray<object>())) ?? [];
        var picked = TomlText.Pair(Numerals.Printable(column, 60), Numerals.Printable(value, 60));
        return $"Set {Name(Keys.Where)} to {{ {string.Join(", ", kept.Append(picked))} }}";
    }
}
