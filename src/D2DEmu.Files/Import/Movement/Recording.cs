namespace D2DEmu.Files;

/// <summary>One mobility file: the tracks that a reader adds to it, and what is true of the whole file whatever range is kept.</summary>
internal sealed class Recording(TextFile file, (double FromS, double ToS) range, bool legacy)
{
    private readonly List<Track> tracks = [];
    private readonly Dictionary<string, Track>[] byKind = [[], []];
    private readonly List<(Track Track, double TimeS, long Line)> zeros = [];
    private PackedNumbers steps;
    private bool stepsUnsorted;
    private long kept;

    public TextFile File => file;

    /// <summary>Whether devices are present as version 1.0.0 had it.</summary>
    public bool Legacy => legacy;

    public Remarks Remarks { get; } = new(file);

    public UnitEvidence Evidence { get; } = new();

    public IReadOnlyList<Track> Tracks => tracks;

    /// <summary>What x and y are. A reader sets this if the file says so.</summary>
    public Coordinates Coordinates { get; set; }

    /// <summary>Whether times are counted from a first timestamp.</summary>
    public bool Dated { get; set; }

    /// <summary>Whether timesteps follow at one interval, so that a longer gap stands for empty ones.</summary>
    public bool StepsAreEven { get; set; }

    /// <summary>What the devices do once the file ends, as a sentence; null if they are gone, or the format defines it.</summary>
    public string? Afterwards { get; set; }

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

        if (name.Length > ImportLimits.NameChars)
        {
            throw file.Error(line, $"the device name {Numerals.Quote(name)} is too long: it has {name.Length} characters, "
                + $"and the limit is {ImportLimits.NameChars}.");
        }

        var spelled = name.ToString();
        var plain = legacy ? spelled : Lookalikes.Plain(spelled);
        if (plain != spelled)
        {
            return known[spelled] = Device(plain, line, person, lasts);
        }

        if (tracks.Count == ImportLimits.Devices)
        {
            throw file.Error(line, $"a file may hold {ImportLimits.Devices} devices.");
        }

        var text = name.ContainsAnyInRange('\0', '\x1f') ? Numerals.Printable(name, name.Length) : spelled;
        tracks.Add(known[spelled] = track = new Track(text) { Lasts = lasts, IsPerson = person && !legacy });
        if (byKind[person ? 0 : 1].TryGetValue(text, out var namesake))
        {
            (person ? track : namesake).Name = $"person:{text}";
            Remarks.Warn("some persons have the id of a vehicle, and are called \"person:ID\".");
        }

        return track;
    }

    /// <summary>A lone track is named after the file, and several after their titles.</summary>
    public void NameTracks(IReadOnlyDictionary<Track, string> titles)
    {
        var timed = tracks.FindAll(track => !double.IsNaN(track.Latest.TimeS));
        timed.ForEach(track => track.Name = timed.Count == 1 ? file.Stem
            : titles.GetValueOrDefault(track) is { Length: > 0 } title ? legacy ? title : Lookalikes.Plain(title)
            : track.Name);
    }

    /// <summary>Limits the devices, which would last for the whole run, to the times given for each.</summary>
    public void LimitPresence(Func<Track, (double FromS, double ToS)?> trip)
    {
        tracks.ForEach(track => track.Trip = trip(track));
        FirstS = tracks.Min(track => track.Trip?.FromS) ?? FirstS;
        LastS = tracks.Max(track => track.Trip?.ToS) ?? LastS;
    }

    /// <summary>Adds a point that is not in the file, and so counts for neither its extent nor its time span.</summary>
    public void AddOnward(Track track, double timeS, Point at) => track.Add(new Sample(timeS, at), range);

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
    public void AddFix(Track track, double timeS, Point at, long line, string advice = "")
    {
        if (at == new Point(181, 91))
        {
            Remarks.Skip("longitude 181 and latitude 91 are how AIS says that it has no fix", line);
            return;
        }

        if (at.X is < -180 or > 360 || Math.Abs(at.Y) > 90)
        {
            throw file.Error(line,
                $"longitude {Numerals.Show(at.X)} and latitude {Numerals.Show(at.Y)} are not degrees on the globe.{advice}");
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

        if (StepsAreEven)
        {
            InsertEmptySteps();
        }

        tracks.RemoveAll(track => double.IsNaN(track.Latest.TimeS));
        tracks.ForEach(track => track.Finish(steps));
        Array.Clear(byKind);
    }

    private void InsertEmptySteps()
    {
        var intervals = Enumerable.Range(1, Math.Clamp(steps.Count - 1, 0, 1000)).Select(i => steps[i] - steps[i - 1]).Order().ToList();
        var (listed, stepS) = (steps, intervals.ElementAtOrDefault((intervals.Count - 1) / 2));
        steps = default;
        for (var i = 0; i < listed.Count; i++)
        {
            if (i > 0 && listed[i] - listed[i - 1] > 1.5 * stepS)
            {
                steps.Add(listed[i - 1] + stepS);
                Remarks.Assume($"a timestep is {Numerals.Show(stepS)} s, and no device is present in those that have no row");
            }

            steps.Add(listed[i]);
        }
    }

    private void Require(bool withinLimit, long line)
    {
        if (!withinLimit)
        {
            throw file.Error(line, "there are too many samples to keep. Shorten the run, or sort and thin out the file.");
        }
    }
}
