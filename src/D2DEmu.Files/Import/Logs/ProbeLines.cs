using System.Globalization;
using System.Text.RegularExpressions;

namespace D2DEmu.Files;

/// <summary>The lines of a program's output, without what a terminal or a logger added: colours, and a time stamp in front.</summary>
internal static partial class ProbeLines
{
    private const int LongestLine = 1000;

    /// <summary>The lines by which to recognise a program. Titles above a table's header may say anything, and are left out.</summary>
    public static IEnumerable<string> First(TextInput text)
    {
        var lines = text.FirstLines(500).FindAll(line => line.Length <= LongestLine);
        var header = lines.FindIndex(line => Cells(line).Any(ColumnRole.Delay.Lists) && !line.Any(char.IsAsciiDigit));

        // A capture describes its packets in words that ping uses too, such as seq= and ttl=.
        return lines.Take(20).Any(line => PacketColumns.IsCapture(Cells(line))) ? [] : lines.Skip(header + 1).Select(Bare);

        static string[] Cells(string line) => line.Split(',', ';', '\t');
    }

    public static IEnumerable<string> All(TextInput text, int longest = LongestLine)
    {
        while (text.ReadLine() is { } line)
        {
            if (line.Length <= longest && Bare(line) is [not '#', ..] bare)
            {
                yield return bare;
            }
        }
    }

    public static long Whole(this Match match, string group) => long.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);

    /// <summary>With a decimal point or comma; NaN if the group did not match.</summary>
    public static double Real(this Match match, string group) =>
        Numerals.TryParse(match.Groups[group].Value.Replace(',', '.'), out var number) ? number : double.NaN;

    private static string Bare(string line) => Stamp().Replace(Colours().Replace(line, "").Replace('\u00a0', ' ').Trim(), "");

    [GeneratedRegex(@"\e\[[0-9;]*m")]
    private static partial Regex Colours();

    [GeneratedRegex("""
        ^\[?( [0-9]{10}([0-9]{3})?([.,][0-9]+)?
            | (\p{L}{2,9}\.?,?\ +|[0-9]{1,4}[-/.,\ T_]+){0,5}[0-9]{1,2}:[0-9]{2}:[0-9]{2}([.,][0-9]+)?
              (\ ?[AP]M)?(Z|\ ?[+-][0-9]{2}:?[0-9]{2}|\ (?!PING)[A-Z]{3,4})?(\ [0-9]{4})?
            )\]?(\ ?[:|>,;-])?(\s+|$)
        """, RegexOptions.ExplicitCapture | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Stamp();
}
