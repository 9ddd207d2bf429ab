using D2DEmu.Radio;

namespace D2DEmu.Files;

/// <summary>Turns the commands of one ns-2 node, in order of time, into the corners of its path.</summary>
internal sealed class Ns2Node(Track track, Recording recording)
{
    private Sample? arrival;

    public Point Start { get; set; }

    /// <summary>Whether the file gives <see cref="Start"/>.</summary>
    public bool Placed { get; set; }

    /// <summary>The time of its latest command in the file so far.</summary>
    public double LatestS { get; set; }

    public bool Unsorted { get; set; }

    /// <summary>Stops wherever it has come to, and sets out from there. At no speed it stays.</summary>
    public void HeadFor(double timeS, Point destination, double speedMps, long line)
    {
        var here = Halt(timeS, line);
        var travelS = speedMps > 0 ? here.DistanceTo(destination) / speedMps : 0;
        if (travelS > 0)
        {
            // A crawl may outlast any clock.
            var untilS = Math.Min(timeS + travelS, ImportLimits.TimeS);
            arrival = new Sample(untilS, untilS < timeS + travelS ? here.Toward(destination, (untilS - timeS) / travelS) : destination);
        }
    }

    /// <summary>Jumps, and stands still there.</summary>
    public void Put(double timeS, double? x, double? y, long line)
    {
        var here = Halt(timeS, line);
        recording.Add(track, timeS, new Point(x ?? here.X, y ?? here.Y), line);
    }

    public void Finish() => Halt(arrival?.TimeS ?? LatestS, 0);

    private Point Halt(double timeS, long line)
    {
        if (double.IsNaN(track.Latest.TimeS))
        {
            recording.Add(track, 0, Start, line);
        }

        if (arrival is { } end)
        {
            var from = track.Latest;
            var at = end.TimeS <= timeS ? end.At : from.At.Toward(end.At, (timeS - from.TimeS) / (end.TimeS - from.TimeS));
            recording.Add(track, Math.Min(end.TimeS, timeS), at, line);
            arrival = null;
        }

        if (timeS > track.Latest.TimeS)
        {
            recording.Add(track, timeS, track.Latest.At, line);
        }

        return track.Latest.At;
    }
}
