using D2DEmu.Emulation;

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

    /// <summary>The instant that is second 0, in ticks; null where no file has dates.</summary>
    public long? ZeroTicks { get; private set; }

    public IEnumerable<string> Warnings => new[]
    {
        zoned && unzoned ? "some times have a time zone and some have none. Those without are taken as UTC." : null,
        doubt is not null && order == DateOrder.Auto ? $"{doubt.Message} Within one day, it changes no result." : null,
    }.OfType<string>();

    public T Settle<T>(Func<T> read)
    {
        var result = read();
        if (doubt is not null && order == DateOrder.Auto && severalDays)
        {
            throw doubt;
        }

        if (doubt is not null && order == DateOrder.MonthFirst)
        {
            (ZeroTicks, earliest) = (null, long.MaxValue);
            result = read();
        }

        if (ZeroTicks > earliest)
        {
            ZeroTicks = earliest;
            result = read();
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
        (zoned, unzoned) = (zoned || stamp.OffsetMinutes is not null, unzoned || stamp.OffsetMinutes is null);
        return stamp.IsValid ? Seconds(stamp.Ticks) : null;
    }
}
