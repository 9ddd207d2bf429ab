using static System.FormattableString;

namespace D2DEmu.Cli;

/// <summary>Links as they were in the last TTI: the truth, and what their transmitters believe.</summary>
internal static class LinkDescription
{
    public static TextTable Of(Link link, IRunView run)
    {
        var (pair, pairs, known) = (link.Pair, run.World.Channel.Pairs, link.Tx.Known);
        var slot = pair.Uplink?.Slot ?? link.Slot;
        var table = new TextTable("ll")
            .Row("Link", $"{link.Name} at {TomlValue.Show(run.Timing.MsAt(run.Now))} ms{(pair.Where.InCell ? "" : ", outside the cell")}")
            .Row("State", $"{Choice.Word(link.State)}{(link.IsRelayed ? ", relayed" : "")}, site {link.Site}, resource {Resource(link)}")
            .Row("Position", Invariant($"tx {Show(pair.TxAt)}, rx {Show(pair.RxAt)}, distance {pair.LengthM:F1} m"))
            .Row("Power", pairs.PowerMw[slot] is > 0 and var mw
                ? Invariant($"{mw:G4} mW ({Decibels.FromRatio(mw):F1} dBm)")
                : link.IsRelayed ? "not its turn" : "silent")
            .Row("SINR", pairs.PowerMw[slot] == 0 ? "-"
                : link.IsRelayed ? $"{Sinr(link, run)} dB at its eNB"
                : $"{Sinr(link, run)} dB, for a target of {TomlValue.Show(run.Scenario.Get(PowerKeys.TargetDb))} dB");
        if (link.Route is { Hop.Tx: var harq } route)
        {
            table.Row("Queue", route.Packets is { } queue
                ? Invariant($"{Wording.Count(queue.WaitingPackets, "packet")}, {queue.WaitingBits:N0} bits")
                : "always full");
            table.Row("Blocks", route.Hop.Format is not { } format ? "none yet" : Invariant(
                $"MCS {format.Mcs.Number} of {format.Bits:N0} bits; {harq.BlocksOut} out, {harq.Acks:N0} ACKs, {harq.Nacks:N0} NACKs"));
            table.Row("Delivered", Invariant($"{route.Flow.DeliveredBits:N0} bits"));
        }

        return table.Row("Last report", known.Report.Tti < 0 ? "none"
            : $"from {TomlValue.Show(run.Timing.MsAt(known.Report.Tti))} ms: {MessageWatch.Body(known.Report)}");
    }

    public static TextTable OfAll(IRunView run)
    {
        var table = new TextTable("llrrrrll").Row("link", "state", "resource", "distance_m", "power_mw", "sinr_db", "tx");
        foreach (var link in run.Links.ToArray().OrderBy(link => !link.Pair.Where.InCell))
        {
            var powerMw = run.World.Channel.Pairs.PowerMw[link.Pair.Uplink?.Slot ?? link.Slot];
            table.Row(link.Name, Choice.Word(link.State), Resource(link), Invariant($"{link.Pair.LengthM:F1}"), Invariant($"{powerMw:G3}"),
                powerMw > 0 ? Sinr(link, run) : "-", Show(link.Pair.TxAt), link.Pair.Where.InCell ? "" : "outside");
        }

        return table;
    }

    public static string Show(Point point) => Invariant($"[{point.X:0.#}, {point.Y:0.#}]");

    private static string Resource(Link link) => link.IsRelayed ? $"{link.Resource}"
        : link.Tx.OccupiedResource == RadioPairs.NoResource ? "-" : $"{link.Tx.Resource}";

    private static string Sinr(Link link, IRunView run) =>
        Invariant($"{10 * Math.Log10(run.World.Channel.Pairs.Sinr[link.Pair.Uplink?.Slot ?? link.Slot]):F1}");
}
