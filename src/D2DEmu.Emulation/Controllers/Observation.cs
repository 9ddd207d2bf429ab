namespace D2DEmu;

/// <summary>What one transmitter knows in one TTI. Most of it came by message, and so may be stale. Gains and SINRs are linear.</summary>
public readonly record struct Observation
{
    /// <summary>Counts the links of a replication from 0, in the order in which they form.</summary>
    public int Id { get; init; }

    /// <summary>The link's name, as in links.csv.</summary>
    public string Name { get; init; }

    /// <summary>The start of this TTI.</summary>
    public double TimeMs { get; init; }

    /// <summary>Whether the link has just been established, for the first time or anew.</summary>
    public bool IsFirst { get; init; }

    /// <summary>The power sent in the TTI before; zero if the link was silent. A control pool's TTIs leave this value alone.</summary>
    public double LastPowerMw { get; init; }

    /// <summary>The eNB that the transmitter believes to serve it, from 0.</summary>
    public int Site { get; init; }

    /// <summary>The resource shared with a cellular user, from 0: the granted one, unless your control last chose another.</summary>
    public int Resource { get; init; }

    /// <summary>The resource of the newest grant.</summary>
    public int GrantedResource { get; init; }

    /// <summary>How many resources the link's cell has, M.</summary>
    public int ResourceCount { get; init; }

    /// <summary>The distance to the serving eNB, from the newest grant; null without a grant that is still valid.</summary>
    public double? EnbDistanceM { get; init; }

    /// <summary>Whether the newest report has arrived since the last call.</summary>
    public bool IsReportFresh { get; init; }

    /// <summary>The time since the receiver measured what the newest report says.</summary>
    public double ReportAgeMs { get; init; }

    /// <summary>From the newest report: the link's own gain, fading included.</summary>
    public double Gain { get; init; }

    /// <summary>From the newest report: the link's length.</summary>
    public double DistanceM { get; init; }

    /// <summary>The loss that the transmitter assumes for its own path, from <see cref="DistanceM"/>.</summary>
    public double PathLoss => Device.PathLossAt(DistanceM);

    /// <summary>The loss that the transmitter assumes for the path to its eNB; null without <see cref="EnbDistanceM"/>.</summary>
    public double? EnbPathLoss => EnbDistanceM is { } distanceM ? Device.EnbPathLossAt(distanceM) : null;

    /// <summary>From the newest report: the SINR; null if the link was silent then.</summary>
    public double? Sinr { get; init; }

    /// <summary>From the newest broadcast: qλ, the links per m² on each resource.</summary>
    public double DensityPerM2 { get; init; }

    /// <summary>From the newest broadcast: G_min, the least gain at which EDPPC transmits.</summary>
    public double MinimumGain { get; init; }

    /// <summary>From the newest broadcast: β, the SINR at which a link is covered.</summary>
    public double TargetSinr { get; init; }

    /// <summary>Whether the link has a block to send in this TTI. Always true without packets.</summary>
    public bool HasBlock { get; init; }

    /// <summary>Packets that wait, wholly or in part, to be put into a block; null if the link has no queue.</summary>
    public int? QueuedPackets { get; init; }

    /// <summary>The waiting packets' bits that are in no block yet; null if the link has no queue.</summary>
    public long? QueuedBits { get; init; }

    /// <summary>How long the oldest waiting packet has waited; null if none waits.</summary>
    public double? QueueAgeMs { get; init; }

    /// <summary>Blocks that are unanswered, or wait to be sent again.</summary>
    public int BlocksOut { get; init; }

    /// <summary>ACKs that have arrived since the link formed.</summary>
    public long Acks { get; init; }

    /// <summary>NACKs likewise. A lost answer counts as one.</summary>
    public long Nacks { get; init; }

    /// <summary>What the device is configured with now.</summary>
    public DeviceConstants Device { get; init; }

    /// <summary>In a drop, for a Python policy that asks for one.</summary>
    internal Emulation.Messages.Survey? Survey { get; init; }
}
