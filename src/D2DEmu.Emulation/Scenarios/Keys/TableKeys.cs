namespace D2DEmu.Emulation.Scenarios;

internal enum TimeUnit
{
    Auto,
    S,
    Ms,
    Us,
    Ns,
    Min,
    H,
    Days,
    Hhmmss,
}

internal enum DateOrder
{
    Auto,
    DayFirst,
    MonthFirst,
    YearFirst,
}

internal enum DecimalMark
{
    Auto,
    Point,
    Comma,
}

/// <summary>The keys that settle how a CSV file is spelled, which <c>[mobility]</c> and the logs share.</summary>
internal sealed class TableKeys(string section)
{
    public TextSetting TimeColumn { get; } = new($"{section}.time_column", "The CSV column of the time.");

    public ChoiceSetting<TimeUnit> TimeUnit { get; } = Choice.Of($"{section}.time_unit", Scenarios.TimeUnit.Auto,
        "The unit of CSV times that are plain numbers; by default the header's, or seconds.");

    public ChoiceSetting<DateOrder> DateOrder { get; } = Choice.Of($"{section}.date_order", Scenarios.DateOrder.Auto,
        "How to read a date such as 01/02/2024.");

    public ChoiceSetting<DecimalMark> DecimalMark { get; } = Choice.Of($"{section}.decimal_mark", Scenarios.DecimalMark.Auto,
        "How to read a CSV number such as 1,234.");

    public TextSetting Encoding { get; } = new($"{section}.encoding",
        "The code page of a file that is not Unicode, such as \"windows-1250\".");

    public TextSetting DateColumn { get; } = new($"{section}.date_column",
        "The CSV column of the date, beside one of times of day; or \"none\".");

    public NumberSetting FrameRateHz { get; } = new($"{section}.frame_rate_hz", double.NaN, 1e-6, 1e9,
        "Frames a second, for a CSV file whose times are frame numbers.")
    { Or = "none" };

    public TextSetting TimeZone { get; } = new($"{section}.time_zone",
        "The zone of dates that name none, such as \"Europe/Berlin\" or \"+02:00\"; by default UTC.");

    public NamesSetting Columns { get; } = new($"{section}.columns", "The names of all columns, for a CSV file without a header.");

    public FilterSetting Where { get; } = new($"{section}.where", "Only the rows with these values are read.");

    /// <summary>The keys that apply to a table without times.</summary>
    public IReadOnlyList<Setting> Timeless => [Columns, Where, DecimalMark, Encoding];

    public IReadOnlyList<Setting> All =>
        [Columns, Where, TimeColumn, DateColumn, TimeUnit, FrameRateHz, TimeZone, DateOrder, DecimalMark, Encoding];
}
