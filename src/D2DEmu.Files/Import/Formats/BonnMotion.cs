using System.Globalization;

namespace D2DEmu.Files;

/// <summary>
/// BonnMotion's native <c>.movements</c>: a line per node, of waypoints <c>t x y</c>, or <c>t x y z</c> below a line <c>#3D</c>.
/// It writes no waypoint for a last pause, so a node stays at its last one.
/// </summary>
internal static class BonnMotion
{
    /// <summary>Nothing but numbers and blanks, from the first line on or below a title. A line may be longer than the head.</summary>
    public static bool Recognises(TextInput text)
    {
        var lines = text.FirstLines(20);
        var titles = lines.TakeWhile(line => !IsNumbers(line)).Count();
        var widths = lines.Skip(titles).Select(line => IsNumbers(line) ? Numerals.Words(line).Length : 0).ToList();
        return widths is [>= 3, ..]
            && (titles == 0 || widths.Max() >= 6)
            && widths.Count(width => width == 0) <= widths.Count / 4
            && !text.HeadLines().TakeWhile(line => !IsNumbers(line)).Any(IsHeader);

        bool IsHeader(string line) => Numerals.Words(line.TrimStart('#', '%')) is var names && names.Length == widths[0]
            && names.Select(ColumnRole.KeyOf).Any(ColumnRole.IsFamiliar);
    }

    /// <param name="certain">Whether it is BonnMotion's even if it looks like a table.</param>
    public static void Read(TextInput text, Recording recording, bool certain)
    {
        recording.Coordinates = Coordinates.Metres;
        recording.Afterwards = recording.Legacy ? null : "Its nodes stand still after that.";
        certain |= text.File.Name.Contains(".movements", StringComparison.OrdinalIgnoreCase);
        var (stride, lines) = (0, new List<Outline>());
        while (text.ReadLine() is { } line)
        {
            if (string.IsNullOrWhiteSpace(line) || TableLayout.IsComment(line))
            {
                stride = line.Trim().Equals("#3D", StringComparison.OrdinalIgnoreCase) ? 4 : stride;
                continue;
            }

            if (lines.Count == 0 && !IsNumbers(line))
            {
                recording.Remarks.Skip("not a list of waypoints", text.Line);
                continue;
            }

            var numbers = Array.ConvertAll(Numerals.Words(line), word => Numerals.TryParse(word, out var number) ? number
                : throw text.File.Error(text.Line, $"{Numerals.Quote(word)} is not a number with a decimal point."));
            stride = stride > 0 ? stride : !Fits(numbers, 3) && Fits(numbers, 4) ? 4 : 3;
            if (!Fits(numbers, stride))
            {
                throw text.File.Error(text.Line, $"a BonnMotion line holds waypoints of {stride} numbers each, in order of time. "
                    + "This one does not; is the file cut off, or a table without a header? "
                    + (lines.TrueForAll(other => other.Width == numbers.Length) ? NameTheColumns(numbers.Length) : ""));
            }

            lines.Add(new Outline(numbers.Length, numbers[0], numbers[1], numbers[^stride]));
            if (!certain && lines.Count == 1000 && LooksLikeATable(lines, stride))
            {
                break;
            }

            var track = recording.Device(recording.Tracks.Count.ToString(CultureInfo.InvariantCulture), text.Line,
                lasts: numbers.Length == stride);
            track.Stays = !recording.Legacy;
            for (var i = 0; i < numbers.Length; i += stride)
            {
                recording.Add(track, numbers[i], new Point(numbers[i + 1], numbers[i + 2]), text.Line);
            }
        }

        if (!certain && LooksLikeATable(lines, stride))
        {
            throw text.File.Error(1, $"this looks like a table without a header, with one sample in each row. {NameTheColumns(lines[0].Width)}"
                + " If each line is a node's waypoints, set mobility.format to \"bonnmotion\".");
        }
    }

    private static string NameTheColumns(int width) => Unrecognised.NameTheColumns(MobilityFileKeys.Table, width, "time", "device", "x", "y");

    // Rows are equally long, and begin with a time that rises, or with one id and then such a time.
    // BonnMotion's nodes all begin at one time, and have as many waypoints as their paths need.
    private static bool LooksLikeATable(List<Outline> lines, int stride)
    {
        if (lines.Count < 2 || lines.Exists(line => line.Width != lines[0].Width) || lines[0].Width > 30)
        {
            return false;
        }

        var startTogether = lines.TrueForAll(line => line.FirstS == lines[0].FirstS);
        var endTogether = lines.TrueForAll(line => line.LastS == lines[0].LastS);
        var steps = lines.Zip(lines.Skip(1), (before, after) => Math.Round(after.Second - before.Second, 6)).Distinct().ToList();
        return lines[0].Width == stride ? !startTogether
            : startTogether ? !endTogether && lines.Count >= 4 && steps is [> 0]
            : lines.Count >= 3;
    }

    private static bool Fits(double[] numbers, int stride) => numbers.Length % stride == 0 && numbers.Length > 0
        && Enumerable.Range(1, (numbers.Length / stride) - 1).All(i => numbers[i * stride] >= numbers[(i - 1) * stride]);

    private static bool IsNumbers(string line) => line.Any(char.IsAsciiDigit) && line.AsSpan().Trim("0123456789.+-eE \t").IsEmpty;

    /// <summary>A line's count of numbers, its first two, and the time of its last waypoint.</summary>
    private readonly record struct Outline(int Width, double FirstS, double Second, double LastS);
}
