namespace D2DEmu.Files;

/// <summary>Holds a scenario against its mobility files, so that a run does not miss the devices in time or place without a word.</summary>
internal static class MovementChecks
{
    /// <summary>The point of the files that becomes [0, 0].</summary>
    public static Point OriginOf(MobilityFiles files, Scenario scenario)
    {
        if (scenario.Get(MobilityFileKeys.Origin) is not { } origin)
        {
            return files.Extent.Middle;
        }

        var swapped = new Point(origin.Y, origin.X);
        if (files.InDegrees && (!OnGlobe(origin) || (OnGlobe(swapped) && DegreesAway(origin) > 0.1 + (10 * DegreesAway(swapped)))))
        {
            throw scenario.OriginOf(MobilityFileKeys.Origin).Error(
                $"the file is in degrees, from {files.Extent}, so mobility.origin is [longitude, latitude]."
                + (OnGlobe(swapped) ? $" Did you mean {TomlValue.Show(TomlValue.FromPoint(swapped))}?" : ""));
        }

        return origin;

        static bool OnGlobe(Point point) => Math.Abs(point.X) <= 360 && Math.Abs(point.Y) <= 90;

        double DegreesAway(Point point)
        {
            var near = point with { X = files.Extent.Middle.X + LocalMap.Wrap(point.X - files.Extent.Middle.X) };
            return near.DistanceTo(files.Extent.NearestTo(near));
        }
    }

    /// <summary>Gives warnings, and throws if the run lies wholly outside the files' time span.</summary>
    public static IEnumerable<string> Against(MobilityFiles files, FileMovement movement, Scenario scenario)
    {
        var (startS, durationS) = (scenario.Get(MobilityFileKeys.StartS), scenario.Get(RunKeys.DurationMs) / 1000);
        var afterwards = files.Recordings.Select(recording => recording.Afterwards).OfType<string>().FirstOrDefault();
        var spans = $"the run covers {Numerals.Show(startS)} to {Numerals.Show(startS + durationS)} s of the mobility file, "
            + $"whose devices {(afterwards is null ? "exist" : "are listed")} "
            + $"from {Numerals.Show(files.FirstS)} to {Numerals.Show(files.LastS)} s";
        var lasts = files.Tracks.Any(track => track is { Lasts: true, Trip: null });
        if (!lasts && (startS > files.LastS || startS + durationS <= files.FirstS))
        {
            throw scenario.OriginOf(MobilityFileKeys.StartS, MobilityFileKeys.File).Error($"{spans}. Set mobility.start_s within that.");
        }

        if (!lasts && startS + durationS > files.LastS + 1)
        {
            yield return $"{spans}. {afterwards ?? "The rest of the run has none of them."}";
        }
        else if (afterwards is not null && files.LastS > files.FirstS && startS + durationS > files.LastS + 1)
        {
            yield return $"{spans}. {afterwards}";
        }

        var (legs, jumps, inReach) = (0L, 0L, false);
        var reachM = Reach(scenario);
        foreach (var (from, to, jump) in movement.Legs(durationS))
        {
            (legs, jumps) = (legs + 1, jumps + (jump ? 1 : 0));
            inReach = inReach || Nearest(from, jump ? from : to) <= reachM;
        }

        if (!inReach)
        {
            yield return legs == 0 ? $"{spans}, but none is present during the run. Set mobility.start_s."
                : $"no device of the mobility file comes within {Numerals.Show(Math.Round(reachM))} m of the origin during the run, so the "
                + $"cell holds none of them. The file reaches from {files.Extent}. "
                + $"Set mobility.origin{Suggestion(files, startS, durationS)}.";
        }

        if (files.Tracks.Length == 1 && scenario.Parts.Links.Count == 0 && scenario.Parts.Cues.Count == 0)
        {
            yield return "the mobility file has one device, which has nobody to pair with. "
                + $"List a [[link]] with tx = {Numerals.Quote(files.Devices[0])}.";
        }

        if (jumps > 0)
        {
            yield return $"{jumps} of {legs} moves in the mobility file are faster than mobility.max_speed_mps; "
                + "a device is absent during such a jump. For a GPS log that renews its fix rarely, set it to inf.";
        }
    }

    private static string Suggestion(MobilityFiles files, double startS, double durationS) => files.Tracks
        .Where(track => track.Span.FromS < startS + durationS && track.Span.ToS >= startS)
        .Select(track => track[Math.Max(track.IndexAt(startS), 0)].At)
        .Select(at => $"; one device is near [{Numerals.Show(at.X)}, {Numerals.Show(at.Y)}]")
        .FirstOrDefault("");

    // A hexagonal layout of n sites lies within √n + 1 radii of its middle.
    private static double Reach(Scenario scenario) => scenario.Get(CellKeys.GuardM)
        + (scenario.Get(CellKeys.RadiusM) * (scenario.Get(CellKeys.Sites) is > 1 and var sites ? Math.Sqrt(sites) + 1 : 1))
        + scenario.Parts.Enbs.Select(enb => enb.At.Length).DefaultIfEmpty().Max();

    private static double Nearest(Point from, Point to) =>
        from == to ? from.Length : from.Toward(to, Math.Clamp(from.Dot(from - to) / (to - from).LengthSquared, 0, 1)).Length;
}
