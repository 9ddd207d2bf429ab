using System.Globalization;
using D2DEmu.Emulation;
using D2DEmu.Radio;

namespace D2DEmu.Files;

/// <summary>
/// BonnMotion's native <c>.movements</c>: a line per node, of waypoints <c>t x y</c>, or <c>t x y z</c> below a line <c>#3D</c>.
/// </summary>
internal static class BonnMotion
{
    /// <summary>Nothing but numbers and blanks, from the first line on or below a title. A line may be longer than the head.</summary>
    public static bool Recognises(TextInput text)
    {
        var lines = text.Head.Split('\n', '\r').Where(line => !IsEmpty(line)).Take(20).ToList();
        var titles = lines.TakeWhile(line => !IsNumbers(line)).Count();
        var widths = lines.Skip(titles).Select(line => IsNumbers(line) ? Words(line).Length : 0).ToList();
        return widths is [>= 3, ..]
            && (titles == 0 || widths.Max() >= 6)
            && widths.Count(width => width == 0) <= widths.Count / 4
            && !text.HeadLines().TakeWhile(line => !IsNumbers(line)).Any(IsHeader);

        bool IsHeader(string line) => Words(line.TrimStart('#', '%')) is var names && names.Length == widths[0]
            && names.Select(ColumnRole.KeyOf).Any(ColumnRole.IsFamiliar);
    }

    public static void Read(TextInput text, Recording recording)
    {
        (recording.Remarks.Format, recording.Coordinates) = ("bonnmotion", Coordinates.Metres);
        var (stride, moves) = (0, false);
        while (text.ReadLine() is { } line)
        {
            if (IsEmpty(line))
            {
                stride = line.Trim().Equals("#3D", StringComparison.OrdinalIgnoreCase) ? 4 : stride;
                continue;
            }

            if (recording.Tracks.Count == 0 && !IsNumbers(line))
            {
                recording.Remarks.Skip("not a list of waypoints", text.Line);
                continue;
            }

            var numbers = Array.ConvertAll(Words(line), word => Numerals.TryParse(word, out var number) ? number
                : throw text.File.Error(text.Line, $"{Numerals.Quote(word)} is not a number with a decimal point."));
            stride = stride > 0 ? stride : !Fits(numbers, 3) && Fits(numbers, 4) ? 4 : 3;
            if (!Fits(numbers, stride))
            {
                throw text.File.Error(text.Line, $"a BonnMotion line holds waypoints of {stride} numbers each, in order of time. "
                    + "This one does not; is the file cut off, or a table without a header?");
            }

            var track = recording.Device(recording.Tracks.Count.ToString(CultureInfo.InvariantCulture), text.Line,
                lasts: numbers.Length == stride);
            moves |= !track.Lasts;
            for (var i = 0; i < numbers.Length; i += stride)
            {
                recording.Add(track, numbers[i], new Point(numbers[i + 1], numbers[i + 2]), text.Line);
            }
        }

        if (!moves && recording.LastS > recording.FirstS)
        {
            throw text.File.Error(1, "this looks like a table without a header. Add a line that names the columns, such as \"time x y\".");
        }
    }

    private static bool Fits(double[] numbers, int stride) => numbers.Length % stride == 0
        && Enumerable.Range(1, (numbers.Length / stride) - 1).All(i => numbers[i * stride] >= numbers[(i - 1) * stride]);

    private static bool IsEmpty(string line) => string.IsNullOrWhiteSpace(line) || TableLayout.IsComment(line);

    private static bool IsNumbers(string line) => line.Any(char.IsAsciiDigit) && line.AsSpan().Trim("0123456789.+-eE \t").IsEmpty;

    private static string[] Words(string line) => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
}
