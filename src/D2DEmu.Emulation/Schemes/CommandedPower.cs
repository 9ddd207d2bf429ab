using D2DEmu.Emulation.Messages;

namespace D2DEmu.Emulation.Schemes;

/// <summary>A power that the eNB commands. The link is silent without a recent command.</summary>
internal sealed class CommandedPower : PowerControl
{
    private PowerCommand newest = new(int.MinValue, 0);
    private int heardAt;

    public override bool ActsEveryTti => true;

    /// <summary>The command that it follows; null before the first and after a timeout.</summary>
    public PowerCommand? Followed => GainsTti is null ? null : newest;

    /// <summary>When the gains behind the command that it follows were measured; null while it follows none.</summary>
    public int? GainsTti { get; private set; }

    public float OnCommand(in Knowledge known, PowerCommand command, int now)
    {
        if (command.Tti >= newest.Tti)
        {
            (newest, heardAt) = (command, now);
            GainsTti = command.Tti - command.GainsAgeTtis;
        }

        return OnTti(known, now);
    }

    public override float Refresh(in Knowledge known) => Math.Min(newest.PowerMw ?? 0, (float)known.Rules.Power.MaxPowerMw);

    public override float OnReport(in Knowledge known, int now) => Refresh(known);

    public override float OnTti(in Knowledge known, int now)
    {
        if (now - heardAt >= known.Rules.LinkTimeoutTtis)
        {
            newest = newest with { PowerMw = 0 };
            GainsTti = null;
        }

        return Refresh(known);
    }
}
