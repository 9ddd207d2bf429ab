using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.World;

namespace D2DEmu.Emulation.Running;

/// <summary>
/// The CUEs' side of the eNB's commands: each follows its newest, and returns to its usual power when none has come for long.
/// </summary>
internal sealed class CueCommands(Replication run)
{
    private readonly Dictionary<Cue, (int SentTti, int HeardAt)> newest = [];
    private int oldestHeardAt;

    public void OnCommand(Cue cue, in PowerCommand command, int now)
    {
        // One that was under way when an event changed the scheme is of no use.
        if (run.Rules.HasWideCommands && command.Tti >= newest.GetValueOrDefault(cue).SentTti)
        {
            newest[cue] = (command.Tti, now);
            cue.CommandTti = command.Tti;
            run.World.Command(cue, command.PowerMw);
        }
    }

    /// <summary>Called once a TTI's messages have arrived.</summary>
    public void Expire(int now)
    {
        if (newest.Count == 0 || (run.Rules.HasWideCommands && now - oldestHeardAt < run.Rules.CommandTimeoutTtis))
        {
            return;
        }

        oldestHeardAt = now;
        foreach (var (cue, (_, heardAt)) in newest)
        {
            if (run.Rules.HasWideCommands && now - heardAt < run.Rules.CommandTimeoutTtis)
            {
                oldestHeardAt = Math.Min(oldestHeardAt, heardAt);
            }
            else
            {
                newest.Remove(cue);
                run.World.Command(cue, null);
            }
        }
    }
}
