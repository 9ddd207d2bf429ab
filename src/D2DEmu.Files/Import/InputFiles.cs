using System.Runtime.CompilerServices;
using D2DEmu.Emulation;

namespace D2DEmu.Files;

/// <summary>Reads the mobility files and logs that scenarios name. Replications and sweep points share one read.</summary>
/// <param name="open">Gives the raw bytes of an absolute path, as often as asked; by default from the disk.</param>
internal sealed class InputFiles(Func<string, Stream>? open = null) : IInputSource
{
    /// <summary>Kept on both sides of a run, so that a device's speed is known at its very ends.</summary>
    private const double MarginS = 1;

    private readonly ReadCache<MobilityFiles> mobility = new(capacity: 2);
    private readonly ConditionalWeakTable<Scenario, Lazy<IMovement>> movements = [];

    /// <summary>Every file that a run of the scenario may read, each once.</summary>
    public static IReadOnlyList<InputFile> NamedBy(Scenario scenario)
    {
        var logs = ControlChannelKeys.Channels.Select(channel => scenario.Get(channel.DelayLog))
            .Concat(scenario.Parts.Links.Select(link => link.GainLog))
            .Concat(scenario.Parts.Events.OfType<ScriptedEvent.Set>().SelectMany(set => set.Changes).Select(change => change.Value as LogSource));
        return [.. (scenario.Get(MobilityFileKeys.File) ?? []).Concat(logs.OfType<LogSource>().Select(log => log.File)).DistinctBy(file => file.Path)];
    }

    public IMovement Movement(Scenario scenario) => movements.GetValue(scenario, _ => new Lazy<IMovement>(() =>
    {
        var files = MobilityOf(scenario);
        var movement = new FileMovement(files, scenario, MovementChecks.OriginOf(files, scenario));
        movement.Warnings = [.. files.Warnings, .. MovementChecks.Against(files, movement, scenario)];
        return movement;
    })).Value;

    public IGainLog GainLog(LogSource log, Scenario scenario) => throw log.File.Origin.Error("gain logs cannot be read yet.");

    public IReadOnlyList<double> DelayLog(LogSource log) => throw log.File.Origin.Error("delay logs cannot be read yet.");

    private MobilityFiles MobilityOf(Scenario scenario)
    {
        var startS = scenario.Get(MobilityFileKeys.StartS);
        var range = (startS - MarginS, startS + (scenario.Get(RunKeys.DurationMs) / 1000) + MarginS);
        var paths = scenario.Get(MobilityFileKeys.File)?.Select(file => file.Path) ?? [];
        var key = string.Join('\0', [range, .. paths, .. MobilityFileKeys.Reading.Select(scenario.PlainOf)]);
        return mobility.Get(key, () => MobilityFiles.Read(scenario, range, open));
    }
}
