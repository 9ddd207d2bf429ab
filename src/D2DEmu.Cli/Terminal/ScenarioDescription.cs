namespace D2DEmu.Cli;

/// <summary>Says in a few words what a scenario is.</summary>
internal static class ScenarioDescription
{
    /// <summary>The line above a summary.</summary>
    public static string Title(Scenario scenario, Results results, string? controller = null)
    {
        var work = results.Basis == IntervalBasis.Drops ? Wording.Count(scenario.Get(RunKeys.Drops), "drop") : Time(scenario);
        var control = controller is null ? Word(scenario, PowerSchemes.Key) : $"controller `{controller}`";
        var done = results.Basis == IntervalBasis.Drops ? Wording.Count(results.Samples, "drop")
            : $"{TomlValue.Show(results.Series.Sum(window => window.Tally[Counter.TimeMs]) / 1000)} s in all";
        return $"{scenario.Parts.Name}: {control}, {work}{(results.IsPartial ? $" (partial: stopped early, after {done})" : "")}";
    }

    public static void Write(TextWriter output, Scenario scenario)
    {
        string Of(Setting setting) => Word(scenario, setting);

        var cues = scenario.Get(CellKeys.Allocation).MakesCues
            ? "a CUE for each link"
            : $"{Wording.Count(scenario.Get(CellKeys.Cues), "CUE")} per cell";
        cues = !scenario.HasCues() ? $"no CUEs, {Wording.Count(scenario.Get(CellKeys.Cues), "free resource")}"
            : scenario.Get(ModeKeys.Relay) ? $"{cues}, relaying by links.mode_selection = {Of(ModeKeys.Selection)}" : cues;
        var doppler = scenario.Get(ChannelKeys.Fading) == FadingKind.Clarke ? $" with doppler_hz = {Of(ChannelKeys.DopplerHz)}" : "";
        var update = scenario.NewScheme().Variant is { } variant ? $" ({variant})" : "";
        var walks = scenario.Get(MobilityKeys.Model) is MobilityModel.Walk or MobilityModel.Waypoint;
        var table = new TextTable("ll")
            .Row("Time", $"{Time(scenario)}, TTIs of {Of(RunKeys.TtiMs)} ms, seed {Of(RunKeys.Seed)}")
            .Row("Cells", $"{Of(CellKeys.Sites)} of radius {Of(CellKeys.RadiusM)} m, with {cues}")
            .Row("Links", Links(scenario))
            .Row("Channel", $"{Paths(scenario)}, fading {Of(ChannelKeys.Fading)}{doppler}"
                + (scenario.Get(ChannelKeys.FadingPerResource) ? ", on each resource" : ""))
            .Row("Power", $"{Of(PowerSchemes.Key)}{update}, target {Of(PowerKeys.TargetDb)} dB, allocation {Of(CellKeys.Allocation)}")
            .Row("Signaling", scenario.Get(SignalingKeys.Mode) == SignalingMode.Ideal ? "ideal"
                : string.Join(", ", ControlChannelKeys.Channels.Select(channel => Delay(scenario, channel)))
                    + $", a report every {Of(ReportTiming.IntervalKey(scenario))} ms");
        PoolDescription.AddTo(table, scenario);
        if (scenario.HasPackets())
        {
            table.Row("Packets", string.Join("; ", scenario.OfEachTraffic(scenario.Parts.Links).Select(Packets).Distinct()));
        }

        table.Row("Mobility", Of(MobilityKeys.Model) + (walks ? $" at {Of(MobilityKeys.SpeedMps)} m/s" : ""));
        foreach (var path in InputFiles.NamedBy(scenario).Select(file => file.Path))
        {
            table.Row("Reads", path);
        }

        foreach (var scripted in scenario.Parts.Events.OrderBy(scripted => scripted.AtMs))
        {
            table.Row($"At {TomlValue.Show(scripted.AtMs)} ms", scripted.Describe());
        }

        table.WriteTo(output);
        BudgetTable.Rows(scenario).Aggregate(new TextTable("lrr").Row().Row(BudgetTable.Header), (budget, row) => budget.Row(row))
            .WriteTo(output);
    }

    private static string Word(Scenario scenario, Setting setting) =>
        scenario.TomlOf(setting) is var plain && plain is string word ? word : TomlValue.Show(plain!);

    private static string Time(Scenario scenario) =>
        $"{Wording.Count(scenario.Get(RunKeys.Replications), "replication")} of "
        + $"{TomlValue.Show(scenario.Get(RunKeys.DurationMs) / 1000)} s";

    private static string Paths(Scenario scenario)
    {
        string Law(PathKeys paths) => paths.Is3gppIn(scenario)
            ? scenario.Get(paths.Model)
            : $"exponent {TomlValue.Show(paths.ExponentIn(scenario))}";

        var (d2d, enb) = (Law(PathKeys.D2D), Law(PathKeys.Enb));
        return d2d == enb ? $"path loss {d2d}" : $"path loss {d2d} between devices and {enb} to the eNB";
    }

    private static string Packets(Scenario scenario) =>
        $"{Word(scenario, PacketKeys.Traffic)}, MCS {Word(scenario, PacketKeys.Mcs)}, "
        + $"HARQ {Word(scenario, PacketKeys.Harq)} with {Wording.Count(scenario.Get(PacketKeys.Transmissions), "transmission")}"
        + (scenario.Get(PacketKeys.Harq) == HarqMode.Feedback ? $" at most, processes = {scenario.Get(PacketKeys.Processes)}" : "");

    private static string Delay(Scenario scenario, ControlChannelKeys channel) =>
        $"{channel.Name} {(scenario.IsGiven(channel.DelayLog) ? "from a log" : $"{Word(scenario, channel.DelayMs)} ms")}"
        + (scenario.Get(channel.Loss) is > 0 and var loss ? $" with {TomlValue.Show(100 * loss)}% loss" : "")
        + (channel.RateBps is { } rate && double.IsFinite(scenario.Get(rate)) ? $" at {Word(scenario, rate)} bit/s" : "");

    private static string Links(Scenario scenario)
    {
        var (density, radiusM, listed) = (scenario.Get(LinkKeys.DensityPerM2), scenario.Get(CellKeys.RadiusM), scenario.Parts.Links.Count);
        var inCell = scenario.Get(CellKeys.Sites) == 1
            ? $" (about {TomlValue.Show(Math.Round(density * Math.PI * radiusM * radiusM, 1))} in the cell)"
            : "";
        string?[] sources =
        [
            LayoutFile.Of(scenario) is { } file ? $"up to {file.Largest.Links.Count} in {Wording.Count(file.Layouts.Count, "layout")}"
                : When.IsFreeway(scenario)
                    ? $"{scenario.Get(LinkKeys.Count)} among about {new Freeway(scenario).MeanCars:0} cars on a freeway"
                : scenario.Given(LinkKeys.Count) is { } count ? $"{count} per cell at random"
                : density > 0 ? $"{TomlValue.Show(density)} per m² at random{inCell}" : null,
            listed > 0 ? $"{listed} listed" : null,
            listed == 0 && scenario.IsGiven(MobilityFileKeys.File) ? "devices of the mobility file pair up as they meet" : null,
        ];
        return string.Join(", ", sources.OfType<string>().DefaultIfEmpty("none"));
    }
}
