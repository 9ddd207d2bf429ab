using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Schemes;

/// <summary>
/// A power control under one set of settings: what it needs, what it does in a run, and what on a frozen channel. Each replication
/// has its own scheme, and an event that changes a setting makes a new one. <see cref="PowerSchemes"/> lists the schemes.
/// </summary>
internal abstract class Scheme(Scenario scenario)
{
    public Scenario Scenario => scenario;

    public PowerParameters Device { get; } = scenario.PowerParameters();

    /// <summary>A rule within the scheme, for titles. An event that changes it starts each link's control anew, at its present power.</summary>
    public virtual string? Variant => null;

    /// <summary>Whether links go cellular beyond R_D, rather than beyond the release range.</summary>
    public virtual bool StopsAtMaxRange => false;

    /// <summary>Whether the scheme steers by reported SINR. Links are then <c>maintaining</c>, not <c>active</c> or <c>gated</c>.</summary>
    public virtual bool IsLoop => false;

    /// <summary>Whether each link has a <see cref="TargetAt"/> of its own, which <c>target_met</c> measures.</summary>
    public virtual bool HasOwnTargets => false;

    /// <summary>Whether receivers leave out reports of an SINR inside the band of <see cref="TargetAt"/>.</summary>
    public virtual bool SkipsReports => false;

    /// <summary>Whether the scheme leaves links so near their targets that the error of summing interference by area would show.</summary>
    public virtual bool NeedsExactInterference => false;

    /// <summary>The keys with <see cref="Setting.IsOfSchemes"/> that this scheme reads. Changing another gives a warning.</summary>
    protected virtual IEnumerable<Setting> Keys => [];

    /// <summary>Whether a link's own gain, as it is reported, has any bearing on its power.</summary>
    protected virtual bool ReadsGain => true;

    public bool Uses(Setting key) => key == ChannelKeys.EstimationError ? ReadsGain
        : key == LinkKeys.ReleaseRangeM ? !StopsAtMaxRange || scenario.IsGiven(MobilityFileKeys.File)
        : Keys.Contains(key);

    /// <summary>The SINR that a link of this length aims for, given β, and the band around it that changes nothing.</summary>
    public virtual SinrTarget TargetAt(double target, double distanceM) => new((float)target, (float)target, (float)target);

    /// <summary>The power with which a link begins.</summary>
    public virtual float FirstPowerMw(double distanceM, double? enbDistanceM) => 0;

    /// <summary>The control of a link that is established in this TTI, at the power in <paramref name="known"/>.</summary>
    public abstract PowerControl NewControl(in Knowledge known, int now);

    /// <summary>Picks the powers of a drop, and leaves their SINRs measured. By default each link's control runs until none moves.</summary>
    public virtual void Settle(FrozenChannel channel) => channel.RunControls(NewControl);

    /// <summary>The fast path of <see cref="Settle"/>, with the same result. A build whose source was edited does not use it.</summary>
    public virtual void SettleFast(FrozenChannel channel) => Settle(channel);

    /// <summary>Refuses settings under which the scheme cannot run.</summary>
    public virtual void Check()
    {
    }

    /// <summary>What a user should know before a timed run.</summary>
    public virtual IEnumerable<Warning> Warnings() => [];

    /// <summary>What a user should know after a timed run that measured this D2D coverage.</summary>
    public virtual IEnumerable<Warning> WarningsAfter(double? coverage) => [];
}
