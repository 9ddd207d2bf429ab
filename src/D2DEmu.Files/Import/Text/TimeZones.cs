using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace D2DEmu.Files;

/// <summary>Time zones as logs abbreviate them, and as the key <c>time_zone</c> names them.</summary>
internal static partial class TimeZones
{
    private static readonly Dictionary<string, int> Minutes = new (string Names, double Hours)[]
    {
        ("UTC GMT UT WET", 0), ("CET MEZ MET WEST BST WAT", 1), ("CEST MESZ MEST EET SAST CAT", 2), ("EEST MSK EAT", 3), ("PKT", 5),
        ("WIB ICT", 7), ("HKT SGT AWST", 8), ("JST KST", 9), ("ACST", 9.5), ("AEST", 10), ("ACDT", 10.5), ("AEDT", 11), ("NZST", 12),
        ("NZDT", 13), ("BRT ADT", -3), ("EDT AST", -4), ("EST CDT", -5), ("CST MDT", -6), ("MST PDT", -7), ("PST AKDT", -8),
        ("AKST", -9), ("HST", -10),
    }.SelectMany(zone => zone.Names.Split(' ').Select(name => (name, (int)(zone.Hours * 60)))).ToDictionary();

    /// <summary>Minutes ahead of UTC; null for an abbreviation that is not known.</summary>
    public static int? OffsetMinutes(string abbreviation) => Minutes.TryGetValue(abbreviation, out var minutes) ? minutes : null;

    /// <summary>CST is also China's, BST Bangladesh's, and AST Arabia's.</summary>
    public static bool HasSeveralMeanings(string abbreviation) => abbreviation is "CST" or "BST" or "AST";

    /// <summary>The zone of an offset, an abbreviation or a place; null if there is none.</summary>
    /// <remarks>Places come from Noda Time, since Windows and bare containers do not know their names.</remarks>
    public static DateTimeZone? Named(string name)
    {
        var minutes = Offset().Match(name) is { Success: true } offset
            ? (offset.Groups["sign"].Value == "-" ? -1 : 1) * ((60 * Whole(offset, "h")) + Whole(offset, "m"))
            : (int?)null;
        if (minutes is null && DateTimeZoneProviders.Tzdb.Ids.Contains(name))
        {
            return DateTimeZoneProviders.Tzdb[name];
        }

        return (minutes ?? OffsetMinutes(name.ToUpperInvariant())) is >= -840 and <= 840 and var fixedMinutes
            ? DateTimeZone.ForOffset(NodaTime.Offset.FromSeconds(60 * fixedMinutes))
            : null;
    }

    /// <summary>
    /// A local time in UTC. In the hour that comes twice in autumn, it is the earlier one unless the file has already passed that.
    /// </summary>
    public static long ToUtcTicks(DateTimeZone zone, long localTicks, long previousUtcTicks)
    {
        var local = zone.MapLocal(LocalDateTime.FromDateTime(new DateTime(localTicks)));
        var earlier = localTicks - local.EarlyInterval.WallOffset.Ticks;
        return local.Count < 2 || earlier >= previousUtcTicks - TimeSpan.TicksPerMinute
            ? earlier
            : localTicks - local.LateInterval.WallOffset.Ticks;
    }

    private static int Whole(Match match, string group) => int.Parse("0" + match.Groups[group].Value, CultureInfo.InvariantCulture);

    [GeneratedRegex("^(utc|gmt)?(?<sign>[+-])(?<h>[0-9]{1,2})(:?(?<m>[0-5][0-9]))?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Offset();
}
