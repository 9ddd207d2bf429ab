namespace D2DEmu.Files;

/// <summary>
/// Counts the dates of one or several files in seconds from the earliest. Which that is, and whether 01/02 is in January, may show
/// only at the end; <see cref="Settle"/> then reads once more.
/// </summary>
internal sealed class FileClock(TableOptions options)
{
    private DateOrder order = options.DateOrder;
    private long earliest = long.MaxValue;
    private (int, int, int)? firstDay;
    private bool severalDays;
    private bool zoned;
    private bool unzoned;
    private BadInputException? doubt;
    private NodaTime.DateTimeZone? zone;
    private string? firstZoneName;
    private string? unclearZoneName;
    private bool clocksChange;
    private (Timestamp Stamp, long Ticks)? previous;

    /// <summary>The instant that is second 0, in ticks; null where no file has dates.</summary>
    public long? ZeroTicks { get; private set; }

    public IEnumerable<string> Warnings => new[]
    {
        zoned && unzoned ? "some times have a time zone and some have none. Those without are taken as UTC." : null,
        doubt is not null && order == DateOrder.Auto ? $"{doubt.Message} Within one day, it changes no result." : null,
        unclearZoneName is null ? null : $"the time zone \"{unclearZoneName}\" is taken as "
            + $"UTC{(TimeZones.OffsetMinutes(unclearZoneName) ?? 0) / 60:+0;-0;''}. If it is another, set {ZoneKey}.",
        clocksChange ? $"the times step by an hour on a night when clocks change. If they are local times, set {ZoneKey}." : null,
    }.OfType<string>();

    /// <summary>Whether some dates have no zone, and none was given.</summary>
    public bool UtcAssumed => unzoned;

    private string ZoneKey => TableOptions.Name(options.Keys.TimeZone);

    public T Settle<T>(Func<T> read)
    {
        T Read()
        {
            previous = null;
            return read();
        }

        var result = Read();
        if (doubt is not null && order == DateOrder.Auto && severalDays)
        {
            throw doubt;
        }

        if (doubt is not null && order == DateOrder.MonthFirst)
        {
            (ZeroTicks, earliest) = (null, long.MaxValue);
            result = Read();
        }

        if (ZeroTicks > earliest)
        {
            ZeroTicks = earliest;
            result = Read();
        }

        return result;
    }

    public double Seconds(long ticks)
    {
        earliest = Math.Min(earliest, ticks);
        return (ticks - (ZeroTicks ??= ticks)) / (double)TimeSpan.TicksPerSecond;
    }

    /// <summary>Null if the text is no date.</summary>
    public double? Seconds(string text, TextFile file, long line)
    {
        if (Timestamp.Parse(text) is not { } stamp)
        {
            return null;
        }

        stamp = stamp.ShortYear && order == DateOrder.YearFirst ? stamp.WithYearFirst : stamp;
        RefuseYearsForDays(stamp, text, file, line);
        severalDays |= (firstDay ??= (stamp.Year, stamp.Month, stamp.Day)) != (stamp.Year, stamp.Month, stamp.Day);
        if (stamp.EitherOrder && order == DateOrder.Auto && stamp.Day != stamp.Month)
        {
            if (stamp.IsValid != stamp.Swapped.IsValid)
            {
                order = stamp.IsValid ? DateOrder.DayFirst : DateOrder.MonthFirst;
            }
            else
            {
                doubt ??= file.Error(line, $"{Numerals.Quote(text)} may have the day or the month first. "
                    + $"Set {TableOptions.Name(options.Keys.DateOrder)} to \"day-first\" or \"month-first\".");
            }
        }

        stamp = stamp.EitherOrder && order == DateOrder.MonthFirst ? stamp.Swapped : stamp;
        if (!stamp.IsValid)
        {
            return null;
        }

        var ticks = UtcTicks(stamp, file, line);
        previous = (stamp, ticks);
        return Seconds(ticks);
    }

    // 25/04/18 and 25/04/19 are more likely two days than two years.
    private void RefuseYearsForDays(Timestamp stamp, string text, TextFile file, long line)
    {
        if (stamp.ShortYear && options is { DateOrder: DateOrder.Auto, Legacy: false }
            && firstDay is var (year, month, day) && (month, day) == (stamp.Month, stamp.Day) && year != stamp.Year)
        {
            throw file.Error(line, $"{Numerals.Quote(text)} may have the year first. "
                + $"Set {TableOptions.Name(options.Keys.DateOrder)} to \"year-first\", \"day-first\" or \"month-first\".");
        }
    }

    private long UtcTicks(Timestamp stamp, TextFile file, long line)
    {
        var name = stamp.OffsetMinutes is null ? stamp.ZoneName : "";
        var unclear = name != "" && (TimeZones.OffsetMinutes(name) is null || TimeZones.HasSeveralMeanings(name));
        var minutes = stamp.OffsetMinutes ?? TimeZones.OffsetMinutes(name);
        if (options.TimeZone is { } given && (minutes is null || unclear))
        {
            zone ??= TimeZones.Named(given) ?? throw file.Error(0, $"{ZoneKey} is {Numerals.Quote(given)}, which is no time zone "
                + "that d2demu knows. Give an offset such as \"+02:00\", or a place such as \"Europe/Berlin\".");
            return TimeZones.ToUtcTicks(zone, stamp.Ticks, previous?.Ticks ?? 0);
        }

        unclearZoneName = unclear ? name : unclearZoneName;
        var label = stamp.OffsetMinutes is null ? name : "UTC";
        if (label != "" && (firstZoneName ??= label) != label && (minutes is null || TimeZones.OffsetMinutes(firstZoneName) is null))
        {
            throw file.Error(line, $"the time zone changes from \"{firstZoneName}\" to \"{label}\", by an amount that is not known. "
                + $"Set {ZoneKey} to the place, such as \"Europe/Dublin\".");
        }

        var open = minutes is null && name == "";
        zoned |= !open;
        unzoned |= open;
        clocksChange |= open && previous is var (before, _) && AreAcrossAChangeOfClocks(before, stamp);
        return (stamp with { OffsetMinutes = minutes }).Ticks;
    }

    private static bool AreAcrossAChangeOfClocks(Timestamp before, Timestamp after) =>
        Math.Abs(Math.Abs(after.Ticks - before.Ticks) - TimeSpan.TicksPerHour) < TimeSpan.TicksPerMinute
        && new DateTime(after.Year, after.Month, after.Day) is { DayOfWeek: DayOfWeek.Sunday, Month: 3 or 4 or 9 or 10 or 11 }
        && after.TimeOfDayTicks % TimeSpan.TicksPerHour < TimeSpan.TicksPerMinute && after.TimeOfDayTicks < 5 * TimeSpan.TicksPerHour;
}
