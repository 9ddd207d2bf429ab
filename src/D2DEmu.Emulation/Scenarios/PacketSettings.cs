using D2DEmu.Radio;

namespace D2DEmu.Emulation.Scenarios;

/// <summary>An MCS at a link's bandwidth and TTI.</summary>
internal sealed class BlockFormat(Mcs mcs, long bits, double blerTarget)
{
    public Mcs Mcs => mcs;

    public long Bits => bits;

    /// <summary><see cref="Mcs.ThresholdDb"/> as a ratio.</summary>
    public double LeastSinr { get; } = Decibels.ToRatio(mcs.ThresholdDb(blerTarget));

    /// <summary>Whether the link has no sturdier format to fall back on.</summary>
    public bool IsLowest { get; init; }

    /// <summary>Whether the link has no faster format to go up to.</summary>
    public bool IsHighest { get; init; }
}

/// <summary>What steers the offset of the link adaptation.</summary>
/// <param name="IsOn">False holds the offset at its start.</param>
/// <param name="BlerTarget">The share of first transmissions that may fail.</param>
/// <param name="OffsetDb">Where the offset starts.</param>
/// <param name="OffsetMaxDb">How far the offset may rise.</param>
internal sealed record OuterLoopSettings(bool IsOn, double BlerTarget, double OffsetDb, double OffsetMaxDb);

/// <summary>A link's <c>[packets]</c>, with its files read and its times in TTIs.</summary>
internal sealed class PacketSettings
{
    /// <param name="scenario">The scenario as the link sees it.</param>
    /// <param name="isUplink">A hop to the eNB always has an adaptive MCS and HARQ feedback.</param>
    public PacketSettings(Scenario scenario, bool isUplink = false)
    {
        var (ttiMs, bandwidthHz) = (scenario.Get(RunKeys.TtiMs), scenario.Get(LinkKeys.BandwidthHz));
        var table = scenario.Get(PacketKeys.Curves) is { } curves ? scenario.Inputs().Curves(curves).Table : LteMcs.Table;
        var mcs = isUplink ? double.NaN : scenario.Get(PacketKeys.Mcs);
        var usable = table.Where(row => double.IsNaN(mcs) || row.Number == mcs).ToList();
        OuterLoop = new OuterLoopSettings(scenario.Get(PacketKeys.OuterLoop), scenario.Get(PacketKeys.BlerTarget),
            scenario.Get(PacketKeys.OffsetDb), scenario.Get(PacketKeys.OffsetMaxDb));
        Formats = new BlockFormats(usable.Select(row => new BlockFormat(row, row.BlockBits(bandwidthHz, ttiMs), OuterLoop.BlerTarget)
        { IsLowest = row == usable[0], IsHighest = row == usable[^1] }));
        TtiMs = ttiMs;
        Traffic = scenario.Get(PacketKeys.Traffic);
        SizeBytes = (int)scenario.Get(PacketKeys.SizeBytes);
        PeriodMs = scenario.Get(PacketKeys.PeriodMs);
        Phase = scenario.Get(PacketKeys.Phase);
        Log = Traffic == TrafficKind.Log && scenario.Get(PacketKeys.Log) is { } log ? scenario.Inputs().PacketLog(log) : null;
        DeadlineTtis = (int)Math.Min(Timing.Never, Math.Floor(scenario.Get(PacketKeys.DeadlineMs) / ttiMs));
        Queue = (int)scenario.Get(PacketKeys.Queue);
        Transmissions = (int)scenario.Get(PacketKeys.Transmissions);
        IsBlind = !isUplink && scenario.Get(PacketKeys.Harq) == HarqMode.Blind;
        Processes = isUplink ? 1 : (int)scenario.Get(PacketKeys.Processes);
        OnUplink = isUplink ? new(this) : new(() => new PacketSettings(scenario, isUplink: true));
    }

    /// <summary>The same settings for a hop to the eNB, which adds HARQ processes as it needs them.</summary>
    public Lazy<PacketSettings> OnUplink { get; }

    /// <summary>The formats that the link may choose from, by rising efficiency. A fixed MCS gives one format.</summary>
    public BlockFormats Formats { get; }

    public OuterLoopSettings OuterLoop { get; }

    public double TtiMs { get; }

    public TrafficKind Traffic { get; }

    public int SizeBytes { get; }

    public double PeriodMs { get; }

    public PacketPhase Phase { get; }

    public PacketLog? Log { get; }

    /// <summary>The longest latency that still counts.</summary>
    public int DeadlineTtis { get; }

    public int Queue { get; }

    public int Transmissions { get; }

    public bool IsBlind { get; }

    public int Processes { get; }
}
