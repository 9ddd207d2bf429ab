using System.Runtime.CompilerServices;

namespace D2DEmu.Files;

/// <summary>Reads the mobility files and logs that scenarios name. Replications and sweep points share one read.</summary>
/// <param name="open">Gives the raw bytes of an absolute path, as often as asked; by default from the disk.</param>
internal sealed class InputFiles(Func<string, Stream>? open = null) : IInputSource
{
    /// <summary>Kept on both sides of a run, so that a device's speed is known at its very ends.</summary>
    private const double MarginS = 1;

    private readonly ReadCache<MobilityFiles> mobility = new(capacity: 2);
    private readonly ReadCache<GainSamples> gains = new(capacity: Limits.ExactLinks);
    private readonly ReadCache<DelaySamples> delays = new(capacity: 256);
    private readonly ReadCache<PacketSamples> packets = new(capacity: Limits.ExactLinks);
    private readonly ReadCache<CurveSamples> curves = new(capacity: 256);
    private readonly ReadCache<LayoutFile> layouts = new(capacity: 8);
    private readonly ConditionalWeakTable<Scenario, Lazy<IMovement>> movements = [];

    /// <summary>An earlier one applies only to the files inside a trace.</summary>
    public Reading Reading { get; init; } = Reading.Latest;

    /// <summary>Every file that a run of the scenario may read, each once.</summary>
    public static IReadOnlyList<InputFile> NamedBy(Scenario scenario) => [.. NamedFiles.In(scenario).DistinctBy(file => file.Path)];

    public IMovement Movement(Scenario scenario) => movements.GetValue(scenario, _ => new Lazy<IMovement>(() =>
    {
        var files = MobilityOf(scenario);
        var movement = new FileMovement(files, scenario, MovementChecks.OriginOf(files, scenario));
        movement.Warnings = [.. files.Warnings, .. MovementChecks.Against(files, movement, scenario)];
        return movement;
    })).Value;

    public IGainLog GainLog(LogSource log, Scenario scenario)
    {
        var moved = scenario.IsGiven(MobilityFileKeys.File);
        var (options, key) = (OptionsOf(log), TomlText.Of(log.ToToml()));
        if (moved && scenario.Get(MobilityFileKeys.File)!.Any(file => file.Path == log.File.Path))
        {
            options = options.Or(TableOptions.Of(MobilityFileKeys.Table, scenario));
            key += ReadingKey(scenario);
        }

        var samples = gains.Get(key, () => GainSamples.Read(log, options, open));
        return new MeasuredGain(samples, log, scenario, moved ? MobilityOf(scenario) : null);
    }

    public IReadOnlyList<double> DelayLog(LogSource log) => Delays(log).OneWayMs;

    public IEnumerable<string> DelayLogWarnings(LogSource log) => Delays(log).Remarks.Warnings;

    public PacketLog PacketLog(LogSource log) => PacketsOf(log).Log;

    public LinkCurves Curves(LogSource log) => CurvesOf(log).Curves;

    public PacketSamples PacketsOf(LogSource log) =>
        packets.Get(TomlText.Of(log.ToToml()), () => PacketSamples.Read(log, OptionsOf(log), open));

    public CurveSamples CurvesOf(LogSource log) =>
        curves.Get(TomlText.Of(log.ToToml()), () => CurveSamples.Read(log, OptionsOf(log), open));

    public LayoutFile Layouts(LogSource file) =>
        layouts.Get(TomlText.Of(file.ToToml()), () => LayoutRows.Read(file, OptionsOf(file), open));

    private static string ReadingKey(Scenario scenario) =>
        TomlText.Of(MobilityFileKeys.Reading.Select(setting => scenario.TomlOf(setting) ?? "").ToArray());

    private TableOptions OptionsOf(LogSource log) => TableOptions.Of(LogSource.Table, log) with { Reading = Reading };

    private DelaySamples Delays(LogSource log) => delays.Get(TomlText.Of(log.ToToml()), () => DelaySamples.Read(log, OptionsOf(log), open));

    private MobilityFiles MobilityOf(Scenario scenario)
    {
        var startS = scenario.Get(MobilityFileKeys.StartS);
        var range = (startS - MarginS, startS + (scenario.Get(RunKeys.DurationMs) / 1000) + MarginS);
        var paths = scenario.Get(MobilityFileKeys.File)?.Select(file => file.Path) ?? [];
        var key = string.Join('\0', [range, .. paths, ReadingKey(scenario)]);
        return mobility.Get(key, () => MobilityFiles.Read(scenario, range, open, Reading));
    }
}
