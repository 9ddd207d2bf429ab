namespace D2DEmu.Cli;

/// <summary>Writes a line for each message of the links and CUEs being watched, when it arrives or is lost.</summary>
internal sealed class MessageWatch(Journal journal) : RunObserver
{
    private IRunView run = null!;

    /// <summary>Call <see cref="RunObserver.InterestChanged"/> after a change.</summary>
    public HashSet<string> Names { get; } = [];

    public override MessageInterest Interest => Names.Count > 0 ? MessageInterest.Bodies : MessageInterest.None;

    public override void Started(IRunView replication) => run = replication;

    public override void MessageEnded(in MessageRecord message)
    {
        if (Names.Count == 0 || message.EndTti is not { } end)
        {
            return;
        }

        var name = message.Address is LinkEnd linkEnd ? linkEnd.Link.Name
            : message.Kind == MessageKind.Command ? message.Ends.To
            : message.Ends.From;
        if (Names.Contains(name))
        {
            var (from, to) = message.Ends;
            var fate = message.Fate != MessageFate.Lost ? $"after {TomlValue.Show(run.Timing.MsAt(end - message.SentTti))} ms"
                : message.Cause is LossCause.Noise or LossCause.Collision ? $"LOST to {Choice.Word(message.Cause.Value)}"
                : message.Cause is LossCause.Replaced ? "LOST, replaced"
                : "LOST";
            journal.Add(run.Timing.MsAt(end), $"{name} {Choice.Word(message.Kind)} {from}→{to} {fate}: {Body(message.Body)}");
        }
    }

    /// <summary>What a message carries.</summary>
    public static string Body(object? body) => FormattableString.Invariant(body switch
    {
        Broadcast { Values: var cell } =>
            $"density {cell.DensityPerResource:0.##e0} per m², G_min {Db(cell.MinimumGain):F1} dB, target {Db(cell.Target):F1} dB",
        LocationUpdate update => $"at [{update.At.X:F1}, {update.At.Y:F1}]",
        ModeRequest request => $"{(request.IsCellular ? "to" : "back from")} cellular",
        Grant { Mode.RelayResource: { } relay } grant => $"relay resource {relay}, {grant.EnbDistanceM:F1} m from site {grant.Site}",
        Grant { PoolResource: { } pscch } grant =>
            $"resource {grant.Resource}, {grant.EnbDistanceM:F1} m from site {grant.Site}, PSCCH resource {pscch}",
        Grant grant => $"resource {grant.Resource}, {grant.EnbDistanceM:F1} m from site {grant.Site}",
        Sync sync => $"gain {Db(sync.Gain):F1} dB",
        Report { Quietest: { } quietest } report => $"{Body(report with { Quietest = null })}, resource {quietest} is quietest",
        Report { Sinr: float.NaN } report => $"gain {Db(report.Gain):F1} dB, {report.DistanceM:F1} m, no SINR",
        Report report => $"gain {Db(report.Gain):F1} dB, {report.DistanceM:F1} m, SINR {Db(report.Sinr):F1} dB",
        HarqAnswer answer => $"{(answer.IsAck ? "ACK" : "NACK")} for process {answer.Process}",
        GainReport gains => $"{gains.Sent} gains on resource {gains.Resource}",
        PowerCommand { IsCellular: true } => $"cellular",
        PowerCommand { IsLeftOut: true } => $"no resource",
        PowerCommand { PowerMw: null, Resource: null } => $"usual power",
        PowerCommand { PowerMw: null } command => $"resource {command.Resource}",
        PowerCommand { Resource: { } resource } command => $"{command.PowerMw:G3} mW on resource {resource}",
        PowerCommand command => $"{command.PowerMw:G3} mW",
        _ => (FormattableString)$"{body}",
    });

    private static double Db(double ratio) => ratio > 0 ? Decibels.FromRatio(ratio) : double.NegativeInfinity;
}
