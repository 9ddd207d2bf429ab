using D2DEmu.Emulation;
using D2DEmu.Radio;

namespace D2DEmu.Files;

/// <summary>One mobility file: the tracks that a reader adds to it, and what is true of the whole file whatever range is kept.</summary>
internal sealed class Recording(TextFile file, (double FromS, double ToS) range)
{
    private readonly List<Track> tracks = [];
    private readonly Dictionary<string, Track>[] byKind = [[], []];
    private readonly List<(Track Track, double TimeS, long Line)> zeros = [];
    private PackedNumbers steps;
    private bool stepsUnsorted;
    private long kept;

    public TextFile File => file;

    public Remarks Remarks { get; } = new(file);

    public UnitEvidence Evidence { get; } = new();

    public IReadOnlyList<Track> Tracks => tracks;

    /// <summary>What x and y are. A reader sets this if the file says so.</summary>
    public Coordinates Coordinates { get; set; }

    /// <summary>Whether times are counted from a first timestamp.</summary>
    public bool Dated { get; set; }

    public Extent Extent { get; private set; } = Extent.Empty;

    public double FirstS { get; private set; } = double.PositiveInfinity;

    public double LastS { get; private set; } = double.NegativeInfinity;

    public long Samples { get; private set; }

    /// <summary>The device of this name. SUMO names persons apart from vehicles, so one name may stand for one of each.</summary>
    public Track Device(ReadOnlySpan<char> name, long line, bool person = false, bool lasts = false)
    {
        var known = byKind[person ? 1 : 0];
        if (known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var track))
        {
            return track;
        }

        if (tracks.Count == ImportLimits.Devices || name.Length > ImportLimits.NameChars)
        {
            throw file.Error(line, $"a file may hold {ImportLimits.Devices} devices, with names of {ImportLimits.NameChars} characters.");
        }

        var text = name.ContainsAnyInRange('\0', '\x1f') ? Numerals.Printable(name, name.Length) : name.ToString();
        tracks.Add(track = new Track(text) { Lasts = lasts });
        known[name.SequenceEqual(text) ? text : name.ToString()] = track;
        if (byKind[person ? 0 : 1].TryGetValue(text, out var namesake))
        {
            (person ? track : namesake).Name = $"person:{text}";
            Remarks.Warn("some persons have the id of a vehicle, and are called \"person:ID\".");
        }

        return track;
    }

    /// <summary>A time at which the file lists every device that is present.</summary>
    public void Step(double timeS, long line)
    {
        if (steps.Count == 0 || timeS != steps[steps.Count - 1])
        {
            stepsUnsorted |= steps.Count > 0 && timeS < steps[steps.Count - 1];
            steps.Add(timeS);
            Require(steps.Count <= (stepsUnsorted ? ImportLimits.Rows : ImportLimits.Samples), line);
        }
    }

    public void Add(Track track, double timeS, Point at, long line)
    {
        if (!(Math.Abs(timeS) <= ImportLimits.TimeS && Math.Abs(at.X) <= Limits.CoordinateM && Math.Abs(at.Y) <= Limits.CoordinateM))
        {
            throw file.Error(line, "a time is beyond the limit of 1e11 s, or a coordinate beyond that of 1e8.");
        }

        if (timeS == track.Latest.TimeS && !track.Lasts)
        {
            Remarks.Skip("a later row has the same device and time", line);
        }

        var sample = new Sample(timeS, at);
        Evidence.See(track.Latest, sample);
        (Extent, FirstS, LastS) = (Extent.With(at), Math.Min(FirstS, timeS), Math.Max(LastS, timeS));
        Samples++;
        Require(!track.Add(sample, range) || ++kept <= ImportLimits.Samples, line);
    }

    /// <summary>Adds a longitude and latitude from a satellite receiver, which logs zeros while it has no fix.</summary>
    public void AddFix(Track track, double timeS, Point at, long line)
    {
        if (at.X is < -180 or > 360 || Math.Abs(at.Y) > 90)
        {
            throw file.Error(line, $"longitude {Numerals.Show(at.X)} and latitude {Numerals.Show(at.Y)} are not degrees on the globe.");
        }

        if (at == default)
        {
            zeros.Add((track, timeS, line));
            Require(zeros.Count <= ImportLimits.Rows, line);
        }
        else
        {
            Add(track, timeS, at, line);
        }
    }

    public void Finish()
    {
        // Made-up tracks do start at latitude and longitude 0, and stay close to it.
        var zerosAreReal = Samples > 0 && Extent.NearestTo(default).Length < 0.1;
        foreach (var (track, timeS, line) in zeros)
        {
            if (zerosAreReal)
            {
                Add(track, timeS, default, line);
            }
            else
            {
                Remarks.Skip("latitude and longitude are 0, as from a receiver without a fix", line);
            }
        }

        if (Samples == 0)
        {
            throw Remarks.Nothing("positions");
        }

        if (stepsUnsorted)
        {
            var sorted = Enumerable.Range(0, steps.Count).Select(i => steps[i]).Distinct().Order().ToList();
            steps = default;
            sorted.ForEach(timeS => steps.Add(timeS));
        }

        tracks.RemoveAll(track => double.IsNaN(track.Latest.TimeS));
        tracks.ForEach(track => track.Finish(steps));
        Array.Clear(byKind);
    }

    private void Require(bool withinLimit, long line)
    {
        if (!withinLimit)
        {
            throw file.Error(line, "there are too many samples to keep. Shorten the run, or sort and thin out the file.");
        }
    }
}
