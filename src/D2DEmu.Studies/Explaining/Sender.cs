namespace D2DEmu.Studies;

/// <summary>A link or a CUE of a run, and the radio path on which it sends at present. One of the two is null.</summary>
internal readonly record struct Sender(IRunView Run, Link? Link, Cue? Cue)
{
    public string Name => Link?.Name ?? Cue!.Name;

    /// <summary>For a relayed pair, that of its path to the eNB.</summary>
    public int Slot => Link is null ? Cue!.Slot : Link.Pair.Uplink?.Slot ?? Link.Slot;

    /// <summary>The CUE on whose resource it sends to an eNB; null for a link that talks directly.</summary>
    public Cue? Uplink => Cue ?? Link!.Pair.Uplink?.Cue;

    public double PowerMw => Run.World.Channel.Pairs.PowerMw[Slot];

    public double LimitMw => Uplink is null ? Run.Rules.Power.MaxPowerMw : Run.World.Plan.CueControl.MaxPowerMw;

    public double Sinr => Run.World.Channel.Pairs.Sinr[Slot];

    public double Target => Uplink is null ? new Coverage(Run.Scenario).Target : new Coverage(Run.Scenario).CueTarget;

    public bool IsCovered => Uplink is null ? new Coverage(Run.Scenario).Holds(Sinr) : new Coverage(Run.Scenario).HoldsForCue(Sinr);

    /// <summary>Whether it has packets, and none of them waits or is under way.</summary>
    public bool IsIdle => Link?.Route is { Packets.HasBits: false, Hop.Tx.BlocksOut: 0 };

    /// <summary>The links, and then the CUEs.</summary>
    public static IEnumerable<Sender> AllOf(IRunView run) =>
        run.Links.ToArray().Select(link => new Sender(run, link, null)).Concat(run.World.Cues.Select(cue => new Sender(run, null, cue)));
}
