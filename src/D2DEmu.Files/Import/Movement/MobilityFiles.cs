namespace D2DEmu.Files;

/// <summary>The files of <c>mobility.file</c>, read onto one clock and one map.</summary>
internal sealed class MobilityFiles
{
    private const int ManyDevices = 100_000;

    private readonly List<string> doubts = [];

    private MobilityFiles(Recording[] recordings, FileClock clock)
    {
        (Recordings, Clock) = (recordings, clock);
        if (recordings.FirstOrDefault(other => other.Coordinates != recordings[0].Coordinates) is { } odd)
        {
            throw odd.File.Error(0, $"its positions are in {Choice.Word(odd.Coordinates)}, but those of \"{recordings[0].File.Name}\" "
                + $"are in {Choice.Word(recordings[0].Coordinates)}. Files that are used together need the same coordinates.");
        }

        Tracks = [.. recordings.SelectMany(recording => recording.Tracks)];
        Devices = NameDevices();
        var extents = recordings.Select(file => InDegrees ? file.Evidence.ShorterWayRound(file.Extent) : file.Extent).ToList();
        foreach (var extent in extents)
        {
            var turns = new Point(InDegrees ? 360 * Math.Round((extent.Middle.X - extents[0].Middle.X) / 360) : 0, 0);
            Extent = Extent.With(extent.Min - turns).With(extent.Max - turns);
        }

        if (recordings.Any(recording => recording.Dated) && recordings.Max(file => file.FirstS) > recordings.Min(file => file.LastS))
        {
            doubts.Add("the mobility files share one clock, and some of them do not overlap in time.");
        }
    }

    public IReadOnlyList<Recording> Recordings { get; }

    public FileClock Clock { get; }

    public Track[] Tracks { get; }

    public IReadOnlyList<string> Devices { get; }

    public Extent Extent { get; } = Extent.Empty;

    public bool InDegrees => Recordings[0].Coordinates == Coordinates.Degrees;

    public double FirstS => Recordings.Min(recording => recording.FirstS);

    public double LastS => Recordings.Max(recording => recording.LastS);

    public IEnumerable<string> Warnings =>
        Recordings.SelectMany(recording => recording.Remarks.Warnings).Concat(doubts).Concat(Clock.Warnings);

    /// <summary>Reads the scenario's files, and keeps what is needed to place devices within a range of their time.</summary>
    public static MobilityFiles Read(Scenario scenario, (double FromS, double ToS) range, Func<string, Stream>? open = null,
        Reading reading = Reading.Latest)
    {
        var named = scenario.Get(MobilityFileKeys.File)
            ?? throw scenario.OriginOf(MobilityKeys.Model).Error("mobility.model = \"file\" needs mobility.file.");
        if (named.GroupBy(file => file.Path).FirstOrDefault(same => same.Count() > 1)?.First() is { } twice)
        {
            throw twice.Origin.Error($"mobility.file lists \"{Path.GetFileName(twice.Path)}\" twice.");
        }

        var options = TableOptions.Of(MobilityFileKeys.Table, scenario) with { Reading = reading };
        var clock = new FileClock(options);
        var recordings = clock.Settle(() => named
            .Select(file => new Recording(new TextFile(file, ImportLimits.MobilityBytes, open, options.Encoding), range, options.Legacy))
            .Select(recording => MobilityFormats.Read(recording, scenario, options, clock))
            .ToArray());
        var files = new MobilityFiles(recordings, clock);
        if (files.Tracks.Length > ManyDevices)
        {
            // What reading left behind is handed back before the run allocates, which lowers the peak.
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        return files;
    }

    /// <summary>Equal names in two files are two devices, as node 0 of one simulation is not node 0 of another.</summary>
    private string[] NameDevices()
    {
        var taken = new HashSet<string>(Tracks.Length);
        foreach (var recording in Recordings)
        {
            string? renamed = null;
            foreach (var track in recording.Tracks)
            {
                var (name, stem) = (track.Name, recording.File.Stem);
                for (var attempt = name == stem ? 2 : 1; !taken.Add(track.Name); attempt++)
                {
                    track.Name = (name == stem ? stem : $"{stem}:{name}") + (attempt > 1 ? $"-{attempt}" : "");
                }

                renamed ??= track.Name == name ? null : track.Name;
            }

            if (renamed is not null)
            {
                recording.Remarks.Warn($"devices whose names are already taken get new ones, such as {Numerals.Quote(renamed)}.");
            }
        }

        return [.. Tracks.Select(track => track.Name)];
    }
}
