namespace D2DEmu.Emulation;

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
}

internal enum DateOrder
{
    Auto,
    DayFirst,
    MonthFirst,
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

    public ChoiceSetting<TimeUnit> TimeUnit { get; } = Choice.Of($"{section}.time_unit", Emulation.TimeUnit.Auto,
        "The unit of CSV times that are plain numbers; by default the header's, or seconds.");

    public ChoiceSetting<DateOrder> DateOrder { get; } = Choice.Of($"{section}.date_order", Emulation.DateOrder.Auto,
        "How to read a date such as 01/02/2024.");

    public ChoiceSetting<DecimalMark> DecimalMark { get; } = Choice.Of($"{section}.decimal_mark", Emulation.DecimalMark.Auto,
        "How to read a CSV number such as 1,234.");

    public TextSetting Encoding { get; } = new($"{section}.encoding",
        "The code page of a file that is not Unicode, such as \"windows-1250\".");

    public IReadOnlyList<Setting> All => [TimeColumn, TimeUnit, DateOrder, DecimalMark, Encoding];
}
