using System.Globalization;
using System.Text.RegularExpressions;

namespace D2DEmu.Files;

/// <summary>
/// The times of a CSV file in seconds. Plain numbers stand as they are; dates, Unix times and times of day count from the first.
/// </summary>
internal sealed partial class TimeColumn
{
    private const double DayS = 86400;

    private readonly Table table;
    private readonly TableOptions options;
    private readonly FileClock clock;
    private readonly NumberColumn numbers;
    private readonly DateColumn? date;
    private readonly (int Hour, int Minute)? clockParts;
    private readonly bool fromSumo;
    private readonly bool hhmmss;
    private double? unitS;
    private Kind? kind;
    private bool usedDate;
    private double latestOfDayS;
    private (string Text, double? Seconds) previous = ("", null);

    /// <param name="clock">Counts the dates.</param>
    /// <param name="fromSumo">Whether the times are SUMO's, which are never dates.</param>
    /// <param name="usualUnitS">The unit that the file's format has, where nothing else gives one.</param>
    public TimeColumn(Table table, FileClock clock, bool fromSumo = false, double? usualUnitS = null)
    {
        (this.table, options, this.clock, this.fromSumo) = (table, table.Options, clock, fromSumo);
        numbers = new NumberColumn(table, TimeColumnChoice.Of(table));
        date = fromSumo ? null : DateColumn.Beside(table, Index);
        clockParts = ClockParts();
        unitS = options.TimeUnit switch
        {
            TimeUnit.S => 1,
            TimeUnit.Ms => 1e-3,
            TimeUnit.Us => 1e-6,
            TimeUnit.Ns => 1e-9,
            TimeUnit.Min => 60,
            TimeUnit.H => 3600,
            TimeUnit.Days => DayS,
            _ => ColumnRole.Time.UnitOf(table, Index) ?? usualUnitS,
        };
        UnitIsOpen = unitS is null && double.IsNaN(options.FrameRateHz) && !fromSumo;
        hhmmss = options.TimeUnit == TimeUnit.Hhmmss || (UnitIsOpen && !options.Legacy && LooksLikeHhmmss());
        if (UnitIsOpen && !hhmmss && table.FirstNumbers(Index).Count > 0)
        {
            ColumnRole.Time.RequireUsableUnit(table, Index, options.Keys.TimeUnit);
            RefuseSpreadsheetDates();
        }
    }

    private enum Kind
    {
        Plain,
        Unix,
        Date,
        TimeOfDay,
    }

    public int Index => numbers.Index;

    public string Header => numbers.Header;

    public bool Dated => kind is not (null or Kind.Plain);

    /// <summary>Whether plain numbers were taken for seconds with nothing to say so.</summary>
    public bool SecondsAssumed => UnitIsOpen && kind == Kind.Plain;

    private bool UnitIsOpen { get; }

    /// <summary>The time of the current row; null if it has none, or one of another kind than the rows before.</summary>
    public double? Read()
    {
        var cell = table[Index];
        if (date is not null || clockParts is not null || !cell.SequenceEqual(previous.Text))
        {
            var before = previous.Seconds;
            previous = (cell.ToString(), null);
            previous.Seconds = Parse(previous.Text);
            CheckAgainstDate(before);
        }

        return previous.Seconds;
    }

    /// <summary>The current row's value as a length of time in seconds; null if it is none.</summary>
    public double? ReadDuration()
    {
        (previous, kind, unitS) = ((table[Index].ToString(), null), Kind.Plain, unitS ?? 1);
        return numbers.Read() is not { } number ? Timestamp.ParseElapsed(previous.Text.Replace(',', '.'))
            : double.IsNaN(options.FrameRateHz) ? number * unitS
            : number / options.FrameRateHz;
    }

    public string Lack() =>
        NumberColumn.IsMissing(previous.Text) ? $"no value in {Numerals.Quote(Header)}" : $"{Numerals.Quote(Header)} is not a time";

    /// <summary>Says what the column was taken for, once it has been read.</summary>
    public void Report()
    {
        table.Remarks.Columns.Insert(0, "time", Header);
        if (date is not null && kind == Kind.Date && usedDate)
        {
            table.Remarks.Columns["date"] = date.Header;
        }

        if (UnitIsOpen && kind is Kind.Plain or Kind.Unix)
        {
            table.Remarks.Assume($"{Numerals.Quote(Header)} is {(kind == Kind.Unix ? "Unix time " : "")}in "
                + unitS switch { 1 => "seconds", 1e-3 => "ms", 1e-6 => "µs", _ => "ns" });
        }
        else if (UnitIsOpen && hhmmss)
        {
            table.Remarks.Assume($"{Numerals.Quote(Header)} is hours, minutes and seconds, as hhmmss");
        }
    }

    private static long Ticks(double seconds) => (long)Math.Round(seconds * 1e6) * TimeSpan.TicksPerMicrosecond;

    private static string WithColons(string hhmmss) =>
        new string('0', Math.Max(0, 6 - hhmmss.Split('.', ',')[0].Length)) + hhmmss is var text ? $"{text[..2]}:{text[2..4]}:{text[4..]}" : "";

    private double? Parse(string text)
    {
        text = clockParts is var (hour, minute) && text != ""
            ? $"{table[hour]}:{table[minute].ToString().PadLeft(2, '0')}:{(text is [_] or [_, '.' or ',', ..] ? "0" : "")}{text}"
            : hhmmss && text != "" ? WithColons(text)
            : text;
        var compactDate = text is ['1', '9', ..] or ['2', '0', ..] && text.Split('.', ',')[0].Length == 14;
        if (!compactDate && numbers.Parse(text) is { } number)
        {
            return FromNumber(number);
        }

        text = options.Since120 ? Timestamp.FromWireshark(text) : text;
        var elapsedS = text.Count(letter => letter == ':') >= 2 ? Timestamp.ParseElapsed(text.Replace(',', '.')) : null;
        if (fromSumo)
        {
            return elapsedS;
        }

        // 09.20.05 would pass for a date too.
        var ofDayS = ColumnRole.Date.Lists(Header) && !text.Contains(':', StringComparison.Ordinal) ? null
            : Timestamp.ParseTimeOfDay(text) / (double)TimeSpan.TicksPerSecond;
        if (kind is null or Kind.Date && (OnDate(text) ?? (ofDayS is null ? clock.Seconds(text, table.File, table.Line) : null)) is { } seconds)
        {
            kind = Kind.Date;
            return seconds;
        }

        if ((ofDayS ?? elapsedS) is not (>= 0 and < 1e9 and var timeS) || (kind is not null && kind != Kind.TimeOfDay))
        {
            return null;
        }

        // A log that runs over midnight goes on into the next day.
        latestOfDayS = timeS + (kind is null || timeS >= DayS ? 0 : DayS * Math.Round((latestOfDayS - timeS) / DayS));
        kind = Kind.TimeOfDay;
        return clock.Seconds(Ticks(latestOfDayS));
    }

    private double? OnDate(string timeOfDay)
    {
        var seconds = date?.Read() is { Length: > 0 } day ? clock.Seconds($"{day} {timeOfDay}", table.File, table.Line) : null;
        usedDate |= seconds is not null;
        return seconds;
    }

    private double? FromNumber(double number)
    {
        // Since 2001, Unix times have had ten digits in seconds, and three more in each finer unit.
        var unit = unitS ?? number switch { >= 1e18 => 1e-9, >= 1e15 => 1e-6, >= 1e12 => 1e-3, _ => 1 };
        var frames = !double.IsNaN(options.FrameRateHz);
        var seconds = frames ? Math.Round(number / options.FrameRateHz, 6) : unit < 1 ? number / Math.Round(1 / unit) : number * unit;
        if (options.DateColumn is not (null or "none") && seconds is >= 0 and < DayS)
        {
            kind = Kind.Date;
            return OnDate(new DateTime(Ticks(seconds)).ToString("HH:mm:ss.ffffff", CultureInfo.InvariantCulture));
        }

        var found = seconds is >= 1e9 and < 1e10 && !fromSumo && !frames ? Kind.Unix : Kind.Plain;
        if ((kind ??= found) != found)
        {
            return null;
        }

        unitS = unit;
        return kind == Kind.Plain ? seconds
            : unit == DayS ? clock.Seconds(new DateTime(1899, 12, 30).Ticks + Ticks(Math.Round(seconds, 3)))
            : clock.Seconds(DateTime.UnixEpoch.Ticks + Ticks(seconds));
    }

    // Times that go without their date would fold several days into one.
    private void CheckAgainstDate(double? beforeS)
    {
        if (date is null || options.Legacy || kind is Kind.Date or Kind.Unix
            || previous.Seconds is not { } nowS || !date.HasChanged)
        {
            return;
        }

        var key = TableOptions.Name(options.Keys.DateColumn);
        if (kind == Kind.TimeOfDay)
        {
            date.RequireOrder();
            table.Remarks.Warn($"{Numerals.Quote(date.Header)} changes, but holds no dates and is not used. "
                + $"Each time of day is taken to be within 12 hours of the one before. If that is right, set {key} to \"none\".");
        }
        else if (nowS < beforeS && beforeS < DayS)
        {
            table.Remarks.Warn($"{Numerals.Quote(Header)} goes back, and {Numerals.Quote(date.Header)} changes but is not used. "
                + $"For seconds since midnight, set {key} to {Numerals.Quote(date.Header)}.");
        }
    }

    private (int, int)? ClockParts()
    {
        var keys = table.Layout.Header.Select(ColumnRole.KeyOf).ToList();
        var hour = keys.FindIndex(key => key is "hour" or "hours" or "hr" or "hh");
        var minute = keys.FindIndex(key => key is "minute" or "minutes" or "min" or "mm");
        return keys[Index] is "sec" or "second" or "seconds" && hour >= 0 && minute >= 0 && table.FirstNumbers(Index).All(value => value < 61)
            ? (hour, minute)
            : null;
    }

    // Six digits are a time of day if a date stands beside them, or if they step from …59 to …00 as a clock does.
    private bool LooksLikeHhmmss()
    {
        var values = table.FirstNumbers(Index);
        var steps = values.Zip(values.Skip(1), (before, after) => (Size: after - before, Turns: (int)(after / 100) != (int)(before / 100)))
            .Where(step => step.Size > 0).ToLookup(step => step.Turns, step => step.Size);
        var skipsForty = steps[true].Any() && steps[false].Any() && steps[true].All(size => size > 40)
            && Math.Abs(steps[true].Min() - 40 - steps[false].Min()) < 1;
        return values.Count > 0 && table.FirstCells(Index).All(cell => (skipsForty ? LooseHhmmss() : Hhmmss()).IsMatch(cell))
            && (skipsForty || date is not null);
    }

    private void RefuseSpreadsheetDates()
    {
        var first = table.FirstNumbers(Index).Distinct().ToList();
        if (first.Count > 1 && first.All(value => value is > 30000 and < 70000)
            && first.Max() - first.Min() < 0.005 * first.Count && first.Any(value => Math.Round(value, 3) != value))
        {
            throw table.HeaderError($"{Numerals.Quote(Header)} may hold seconds, or a spreadsheet's dates. "
                + $"Set {TableOptions.Name(options.Keys.TimeUnit)} to \"days\" or \"s\".");
        }
    }

    [GeneratedRegex("^([01][0-9]|2[0-3])[0-5][0-9][0-5][0-9]([.,][0-9]+)?$")]
    private static partial Regex Hhmmss();

    [GeneratedRegex("^([01]?[0-9]|2[0-3])[0-5][0-9][0-5][0-9]([.,][0-9]+)?$")]
    private static partial Regex LooseHhmmss();
}
