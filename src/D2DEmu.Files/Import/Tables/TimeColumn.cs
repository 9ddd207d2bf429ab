using D2DEmu.Emulation;

namespace D2DEmu.Files;

/// <summary>
/// The times of a CSV file in seconds. Plain numbers stand as they are; dates, Unix times and times of day count from the first.
/// </summary>
internal sealed class TimeColumn
{
    private const double DayS = 86400;

    private readonly Table table;
    private readonly TableOptions options;
    private readonly FileClock clock;
    private readonly NumberColumn numbers;
    private readonly int? dateIndex;
    private readonly bool fromSumo;
    private double? unitS;
    private Kind? kind;
    private double latestOfDayS;
    private (string Text, double? Seconds) previous = ("", null);

    public TimeColumn(Table table, TableOptions options, FileClock clock, bool fromSumo = false)
    {
        (this.table, this.options, this.clock, this.fromSumo) = (table, options, clock, fromSumo);
        var key = options.Keys.TimeColumn;
        var index = ColumnRole.Time.Find(table, options.TimeColumn, key) ?? throw ColumnRole.Time.Missing(table, key);
        numbers = new NumberColumn(table, index, options);
        dateIndex = ColumnRole.Date.Find(table, null, key) is { } date && date != numbers.Index ? date : null;
        unitS = options.TimeUnit switch
        {
            TimeUnit.S => 1,
            TimeUnit.Ms => 1e-3,
            TimeUnit.Us => 1e-6,
            TimeUnit.Ns => 1e-9,
            TimeUnit.Min => 60,
            TimeUnit.H => 3600,
            TimeUnit.Days => DayS,
            _ => ColumnRole.Time.UnitOf(Header),
        };
        RefuseSpreadsheetDates();
    }

    private enum Kind
    {
        Plain,
        Unix,
        Date,
        TimeOfDay,
    }

    public string Header => numbers.Header;

    public bool Dated => kind is not (null or Kind.Plain);

    /// <summary>The time of the current row; null if it has none, or one of another kind than the rows before.</summary>
    public double? Read()
    {
        var cell = table[numbers.Index];
        if (dateIndex is not null || !cell.SequenceEqual(previous.Text))
        {
            previous = (cell.ToString(), null);
            previous.Seconds = Parse(previous.Text);
        }

        return previous.Seconds;
    }

    public string Lack() =>
        NumberColumn.IsMissing(previous.Text) ? $"no value in {Numerals.Quote(Header)}" : $"{Numerals.Quote(Header)} is not a time";

    private double? Parse(string text)
    {
        var compactDate = text is ['1', '9', ..] or ['2', '0', ..] && text.Split('.', ',')[0].Length == 14;
        if (!compactDate && numbers.Parse(text) is { } number)
        {
            return FromNumber(number);
        }

        var clockTime = text.Count(letter => letter == ':') >= 2 ? Timestamp.ParseElapsed(text.Replace(',', '.')) : null;
        if (fromSumo)
        {
            return clockTime;
        }

        var dated = dateIndex is { } date && kind is null or Kind.Date
            ? clock.Seconds($"{table[date]} {text}", table.File, table.Line)
            : null;
        if ((dated ?? (kind is null or Kind.Date ? clock.Seconds(text, table.File, table.Line) : null)) is { } seconds)
        {
            kind = Kind.Date;
            return seconds;
        }

        var ofDayS = Timestamp.ParseTimeOfDay(text) / (double)TimeSpan.TicksPerSecond ?? clockTime;
        if (ofDayS is not (>= 0 and < 1e9 and var timeS) || (kind is not null && kind != Kind.TimeOfDay))
        {
            return null;
        }

        // A log that runs over midnight goes on into the next day.
        latestOfDayS = timeS + (kind is null || timeS >= DayS ? 0 : DayS * Math.Round((latestOfDayS - timeS) / DayS));
        kind = Kind.TimeOfDay;
        return clock.Seconds(Ticks(latestOfDayS));
    }

    private double? FromNumber(double number)
    {
        // Since 2001, Unix times have had ten digits in seconds, and three more in each finer unit.
        var unit = unitS ?? number switch { >= 1e18 => 1e-9, >= 1e15 => 1e-6, >= 1e12 => 1e-3, _ => 1 };
        var seconds = unit < 1 ? number / Math.Round(1 / unit) : number * unit;
        var found = seconds is >= 1e9 and < 1e10 && !fromSumo ? Kind.Unix : Kind.Plain;
        if ((kind ??= found) != found)
        {
            return null;
        }

        unitS = unit;
        return kind == Kind.Plain ? seconds
            : unit == DayS ? clock.Seconds(new DateTime(1899, 12, 30).Ticks + Ticks(Math.Round(seconds, 3)))
            : clock.Seconds(DateTime.UnixEpoch.Ticks + Ticks(seconds));
    }

    private static long Ticks(double seconds) => (long)Math.Round(seconds * 1e6) * TimeSpan.TicksPerMicrosecond;

    private void RefuseSpreadsheetDates()
    {
        var first = table.Layout.FirstRows.Select(row => row.ElementAtOrDefault(numbers.Index)?.Replace(',', '.'))
            .Select(cell => Numerals.TryParse(cell, out var value) ? value : double.NaN).Where(double.IsFinite).Distinct().ToList();
        if (unitS is null && !fromSumo && first.Count > 1 && first.All(value => value is > 30000 and < 70000)
            && first.Max() - first.Min() < 0.005 * first.Count && first.Any(value => Math.Round(value, 3) != value))
        {
            throw table.HeaderError($"{Numerals.Quote(Header)} may hold seconds, or a spreadsheet's dates. "
                + $"Set {TableOptions.Name(options.Keys.TimeUnit)} to \"s\" or \"days\".");
        }
    }
}
