using System.Globalization;
using System.Text.RegularExpressions;

namespace D2DEmu.Files;

/// <summary>A date and time as it was written. Where <c>EitherOrder</c>, the month and the day may be the other way round.</summary>
internal readonly partial record struct Timestamp(int Year, int Month, int Day, bool EitherOrder, long TimeOfDayTicks, int? OffsetMinutes)
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    private const string Clock = """
        (?<h>[0-9]{1,2})[:.\-h](?<m>[0-9]{2})([:.\-m](?<s>[0-9]{2})([.,:](?<f>[0-9]{1,12}))?)?\s*((?<half>[ap])\.?m\.?)?
        """;

    private const string Zone = """\s*(?<zone>(z|utc|gmt)|(utc|gmt)?(?<sign>[+-])(?<zh>[0-9]{1,2})(:?(?<zm>[0-9]{2}))?)?"""
        + """(\s*(?<name>[a-z]{2,5}))?(\s*[\[(][^\])]*[\])])?""";

    /// <summary>An abbreviation such as CET, in capitals; empty if there is none.</summary>
    public string ZoneName { get; private init; } = "";

    /// <summary>Whether all three parts of the date have two digits, so that the year may come first.</summary>
    public bool ShortYear { get; private init; }

    public Timestamp WithYearFirst => this with { Year = FullYear(Day), Day = Year % 100, EitherOrder = false };

    public Timestamp Swapped => this with { Month = Day, Day = Month };

    public bool IsValid => Year is >= 1 and <= 9998 && Month is >= 1 and <= 12 && Day >= 1 && Day <= DateTime.DaysInMonth(Year, Month);

    /// <summary>In UTC, which a time without a zone is taken to be in.</summary>
    public long Ticks => new DateTime(Year, Month, Day).Ticks + TimeOfDayTicks - ((OffsetMinutes ?? 0) * TimeSpan.TicksPerMinute);

    public static Timestamp? Parse(string text)
    {
        var match = text.Length > 80 ? Match.Empty
            : Spelled().Match(text) is { Success: true } spelled ? spelled
            : Compact().Match(text) is { Success: true } compact ? compact
            : YearLast().Match(text);

        // Cameras write 2024:03:01, but 09:20:05 is a time of day.
        if (!match.Success || TimeOfDay(match) is not { } ticks || (match.Groups["mark"].Value == ":" && match.Groups["a"].Length < 4))
        {
            return null;
        }

        var (a, b, c) = (Whole(match, "a"), Whole(match, "b"), Whole(match, "c"));
        var offset = OffsetMinutesOf(match);
        var year = match.Groups["c"].Length > 2 ? c : FullYear(c);
        var named = MonthNamed(match.Groups["month"].Value);
        var stamp = match.Groups["a"].Length == 4 ? new Timestamp(a, named ?? b, c, false, ticks, offset)
            : named is { } month ? new Timestamp(year, month, a, false, ticks, offset)
            : new Timestamp(year, b, a, match.Groups["mark"].Value != ".", ticks, offset);
        return stamp with
        {
            ZoneName = match.Groups["name"].Value.ToUpperInvariant(),
            ShortYear = named is null && match.Groups["a"].Length <= 2 && match.Groups["c"].Length <= 2,
        };
    }

    /// <summary>Respells Wireshark's <c>2023/040 14:02:31</c> and <c>Feb  9, 2023 14:02:31.000000000 Pacific Standard Time</c>.</summary>
    public static string FromWireshark(string text)
    {
        if (text is [_, _, _, _, '/', _, _, _, ' ', ..] && DayOfYear().Match(text) is { Success: true } match
            && new DateTime(Whole(match, "a"), 1, 1).AddDays(Whole(match, "b") - 1) is var day && day.Year == Whole(match, "a"))
        {
            return day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture) + text[8..];
        }

        return text is [>= 'A', ..] && FrameTime().Match(text) is { Success: true } frame
            ? frame.Groups["stamp"].Value.Replace("  ", " ", StringComparison.Ordinal)
            : text;
    }

    /// <summary>A time of day without a date, such as <c>1:20:43 PM</c>. Not <c>20:43</c>, which may be minutes and seconds.</summary>
    public static long? ParseTimeOfDay(string text)
    {
        if (text.Length >= 40 || ClockOnly().Match(text) is not { Success: true } match)
        {
            return null;
        }

        var minutes = OffsetMinutesOf(match) ?? TimeZones.OffsetMinutes(match.Groups["name"].Value.ToUpperInvariant()) ?? 0;
        var ticks = TimeOfDay(match) - (minutes * TimeSpan.TicksPerMinute);
        return minutes == 0 ? ticks : (ticks + (5 * TimeSpan.TicksPerDay)) % TimeSpan.TicksPerDay;
    }

    /// <summary>Seconds as SUMO writes them: a number, <c>H:M:S</c> or <c>D:H:M:S</c>.</summary>
    public static double? ParseElapsed(ReadOnlySpan<char> text)
    {
        if (Numerals.TryParse(text, out var plain))
        {
            return plain;
        }

        Span<Range> parts = stackalloc Range[5];
        var count = text.Split(parts, ':');
        ReadOnlySpan<double> units = [86400, 3600, 60, 1];
        var seconds = 0.0;
        for (var i = 0; i < count; i++)
        {
            if (count is not (3 or 4) || !Numerals.TryParse(text[parts[i]], out var part))
            {
                return null;
            }

            seconds += Math.Abs(part) * units[4 - count + i];
        }

        return count == 0 ? null : Math.Round(text.TrimStart().StartsWith('-') ? -seconds : seconds, 6);
    }

    private static int FullYear(int twoDigits) => twoDigits + (twoDigits < 70 ? 2000 : 1900);

    private static int? OffsetMinutesOf(Match match) => match.Groups["zone"].Success
        ? (match.Groups["sign"].Value == "-" ? -1 : 1) * ((Whole(match, "zh") * 60) + Whole(match, "zm"))
        : null;

    private static long? TimeOfDay(Match match)
    {
        var (hour, minute, second, half) = (Whole(match, "h"), Whole(match, "m"), Whole(match, "s"), match.Groups["half"].Value);
        if (hour > (half == "" ? 24 : 12) || minute > 59 || second > 60)
        {
            return null;
        }

        hour = half == "" ? hour : (hour % 12) + (half is "p" or "P" ? 12 : 0);
        var fraction = long.Parse(match.Groups["f"].Value.PadRight(7, '0').AsSpan(0, 7), CultureInfo.InvariantCulture);
        return new TimeSpan(hour, minute, second).Ticks + fraction;
    }

    private static int Whole(Match match, string group) =>
        match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;

    private static int? MonthNamed(string name) => name == "" ? null
        : 1 + Array.FindIndex(DateTimeFormatInfo.InvariantInfo.MonthNames,
            month => month.StartsWith(name, StringComparison.OrdinalIgnoreCase));

    [GeneratedRegex("""
        ^((mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+)?
        ( (?<a>[0-9]{4}|[0-9]{1,2})(?<mark>[-./:])\s?(?<b>[0-9]{1,2})[-./:]\s?(?<c>[0-9]{4}|[0-9]{1,2})
        | (?<a>[0-9]{4}|[0-9]{1,2})(st|nd|rd|th|\.)?[-\s/]?(?<month>[a-z]{3,9})\.?,?[-\s/]?(?<c>[0-9]{4}|[0-9]{2})
        | (?<month>[a-z]{3,9})\.?\s(?<a>[0-9]{1,2})(st|nd|rd|th)?,?\s(?<c>[0-9]{4}) )
        ((\sat\s|[T_\-:]|,?\s+)
        """ + Clock + Zone + ")?$", Options | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Spelled();

    [GeneratedRegex("""
        ^(?<a>(19|20)[0-9]{2})(?<b>[0-9]{2})(?<c>[0-9]{2})[T_\-\s]?(?<h>[0-9]{2}):?(?<m>[0-9]{2}):?(?<s>[0-9]{2})([.,](?<f>[0-9]{1,12}))?
        """ + Zone + "$", Options)]
    private static partial Regex Compact();

    [GeneratedRegex("^(?<a>(19|20)[0-9]{2})/(?<b>[0-9]{3}) ", Options)]
    private static partial Regex DayOfYear();

    // Windows spells the zone out in the user's language.
    [GeneratedRegex(@"^(?<stamp>[a-z]{3} +[0-9]{1,2}, [0-9]{4} [0-9:.,]+( \S{2,9}$)?)( \D+)?$", Options)]
    private static partial Regex FrameTime();

    // As date(1) and Java print it: Sun Mar 30 01:59:40 CET 2025.
    [GeneratedRegex(@"^([a-z]{3}\s+)?(?<month>[a-z]{3})\s+(?<a>[0-9]{1,2})\s+" + Clock + Zone + @"\s+(?<c>[0-9]{4})$", Options)]
    private static partial Regex YearLast();

    [GeneratedRegex(@"^(?=[0-9]+:[0-9]+:|[0-9]+\.[0-9]+\.[0-9]{2}([^0-9]|$)|[0-9]{2}-[0-9]{2}-[0-9]{2}$|.*m\.?$)" + Clock + Zone + "$", Options)]
    private static partial Regex ClockOnly();
}
