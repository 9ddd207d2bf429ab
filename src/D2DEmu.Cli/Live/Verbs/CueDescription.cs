using static System.FormattableString;

namespace D2DEmu.Cli;

/// <summary>CUEs as they were in the last TTI.</summary>
internal static class CueDescription
{
    public static TextTable Of(Cue cue, IRunView run)
    {
        var powerMw = PowerMw(cue, run);
        var targetDb = TomlValue.Show(run.Scenario.Get(CellKeys.TargetDb));
        return new TextTable("ll")
            .Row("CUE", $"{cue.Name} at {TomlValue.Show(run.Timing.MsAt(run.Now))} ms{(cue.Present ? "" : ", absent")}")
            .Row("Uplink", $"site {cue.Site}, resource {cue.Resource}")
            .Row("Position", LinkDescription.Show(cue.At))
            .Row("Power", powerMw > 0 ? Invariant($"{powerMw:G4} mW ({Decibels.FromRatio(powerMw):F1} dBm)") : "silent")
            .Row("SINR", powerMw > 0 ? $"{Sinr(cue, run)} dB at its eNB, for a target of {targetDb} dB" : "-");
    }

    public static TextTable OfAll(IRunView run)
    {
        var table = new TextTable("lrrrrl").Row("cue", "site", "resource", "power_mw", "sinr_db", "at");
        foreach (var cue in run.World.Cues)
        {
            var powerMw = PowerMw(cue, run);
            table.Row(cue.Name, $"{cue.Site}", $"{cue.Resource}", Invariant($"{powerMw:G3}"), powerMw > 0 ? Sinr(cue, run) : "-",
                LinkDescription.Show(cue.At));
        }

        return table;
    }

    // Before the first TTI nothing has been sent, so there is no SINR to show.
    private static double PowerMw(Cue cue, IRunView run) => run.Now > 0 ? run.World.Channel.Pairs.PowerMw[cue.Slot] : 0;

    private static string Sinr(Cue cue, IRunView run) => Invariant($"{10 * Math.Log10(run.World.Channel.Pairs.Sinr[cue.Slot]):F1}");
}
