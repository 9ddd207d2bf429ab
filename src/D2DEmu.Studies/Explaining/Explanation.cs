using System.Text.Json;

namespace D2DEmu.Studies;

/// <summary>What an interferer is.</summary>
internal enum InterfererKind
{
    Link,
    Cue,

    /// <summary>A pair that has its turn on the uplink.</summary>
    Relayed,

    /// <summary>All far transmitters that are summed by area.</summary>
    Area,
}

/// <summary>One transmitter at the receiver in question. Those that are summed by area have no power and no distance.</summary>
internal sealed record Interferer(string Name, InterfererKind Kind, double ReceivedMw, double? PowerMw, double? DistanceM);

/// <summary>The own path, whose gain in dB is shadowing plus fading less loss. A measured gain has none of these parts.</summary>
internal sealed record OwnPath(double LengthM, double Gain, double? LossDb, double? ShadowingDb, double? FadingDb);

/// <summary>One TTI of one link or CUE: everything that went into its SINR, and the main cause if it failed.</summary>
internal sealed class Explanation
{
    private const string AreaName = "far transmitters";

    /// <param name="sender">Its run must stand as the TTI's measurement left it.</param>
    /// <param name="tti">That TTI.</param>
    public Explanation(Sender sender, int tti)
    {
        var (run, link, slot) = (sender.Run, sender.Link, sender.Slot);
        var channel = run.World.Channel;
        (Name, IsCue, TimeMs) = (sender.Name, link is null, run.Timing.MsAt(tti));
        IsToEnb = sender.Uplink is not null;
        InCell = link?.Pair.Where.InCell ?? true;
        State = link is not null ? Choice.Word(link.State) : sender.Cue!.Present ? "present" : "absent";
        Site = sender.Uplink?.Site ?? link!.Site;
        Resource = channel.Pairs.Resource[slot] is var resource and not RadioPairs.NoResource ? resource : null;
        (PowerMw, LimitMw, Target) = (sender.PowerMw, sender.LimitMw, sender.Target);
        Sinr = PowerMw > 0 ? sender.Sinr : null;
        Rule = PowerRule.Of(sender, tti);
        Path = PathOf(channel, slot);
        NoiseMw = channel.NoiseMw(slot);

        // Whoever has the turn on an uplink, or a link's resource while the link is not on it, disturbs nothing.
        Interferers = PowerMw > 0 || (!IsToEnb && link!.State.IsEstablished()) ? InterferersOf(run, slot) : [];
        InterferenceMw = Interferers.Sum(interferer => interferer.ReceivedMw);
        Verdict = PowerMw > 0 ? new Shortfall(this, sender, tti).Verdict() : Silence.VerdictOf(sender, tti);
    }

    public string Name { get; }

    public bool IsCue { get; }

    /// <summary>Whether its receiver is an eNB, as a CUE's and a relayed pair's is.</summary>
    public bool IsToEnb { get; }

    public bool InCell { get; }

    public double TimeMs { get; }

    public string State { get; }

    public int Site { get; }

    public int? Resource { get; }

    public double PowerMw { get; }

    public double LimitMw { get; }

    public PowerRule Rule { get; }

    public OwnPath Path { get; }

    public double SignalMw => PowerMw * Path.Gain;

    public double NoiseMw { get; }

    /// <summary>The strongest first.</summary>
    public IReadOnlyList<Interferer> Interferers { get; }

    public double InterferenceMw { get; }

    /// <summary>As the run measured it; null in silence.</summary>
    public double? Sinr { get; }

    public double Target { get; }

    public Verdict Verdict { get; }

    public void WriteTo(Utf8JsonWriter json)
    {
        json.WriteString("link", Name);
        json.WriteString("role", IsCue ? "cue" : "link");
        json.WriteNumber("time_ms", TimeMs);
        json.WriteString("state", State);
        json.WriteBoolean("relayed", IsToEnb && !IsCue);
        json.WriteNumber("site", Site);
        Summary.WriteNumber(json, "resource", Resource);
        json.WriteNumber("power_mw", PowerMw);
        json.WriteString("rule", Rule.Text);
        json.WriteString("message", Rule.Message);
        Summary.WriteNumber(json, "message_age_ms", Rule.AgeMs);
        json.WriteNumber("distance_m", Path.LengthM);
        Summary.WriteNumber(json, "gain_db", Quantities.InDb(Path.Gain));
        Summary.WriteNumber(json, "loss_db", Path.LossDb);
        Summary.WriteNumber(json, "shadowing_db", Path.ShadowingDb);
        Summary.WriteNumber(json, "fading_db", Path.FadingDb);
        Summary.WriteNumber(json, "sinr_db", Sinr is { } sinr ? Quantities.InDb(sinr) : null);
        json.WriteNumber("target_db", Math.Round(Quantities.InDb(Target), 9));
        json.WriteNumber("signal_mw", SignalMw);
        json.WriteNumber("noise_mw", NoiseMw);
        json.WriteArray("interferers", Interferers, interferer =>
        {
            json.WriteStartObject();
            json.WriteString("name", interferer.Name);
            json.WriteString("kind", Choice.Word(interferer.Kind));
            json.WriteNumber("received_mw", interferer.ReceivedMw);
            Summary.WriteNumber(json, "power_mw", interferer.PowerMw);
            Summary.WriteNumber(json, "distance_m", interferer.DistanceM);
            json.WriteEndObject();
        });
        json.WriteString("cause", Choice.Word(Verdict.Cause));
        json.WriteString("sentence", Verdict.Sentence);
    }

    private static OwnPath PathOf(RadioChannel channel, int slot)
    {
        double lengthM = channel.Pairs.LengthM[slot], gain = channel.Pairs.Gain[slot];
        double median = channel.UnshadowedGain(slot), mean = channel.MeanGain(slot);
        return channel.ImposedGain(slot) is null
            ? new OwnPath(lengthM, gain, -Quantities.InDb(median), Quantities.InDb(mean / median), Quantities.InDb(gain / mean))
            : new OwnPath(lengthM, gain, null, null, null);
    }

    private static List<Interferer> InterferersOf(IRunView run, int slot)
    {
        var (channel, senders) = (run.World.Channel, Sender.AllOf(run).ToDictionary(sender => sender.Slot));
        var (pairs, terms) = (channel.Pairs, channel.InterferenceTerms(slot));
        var area = new Interferer(AreaName, InterfererKind.Area, terms.Where(term => term.Slot is null).Sum(term => term.Mw), null, null);
        return [.. terms.Where(term => term is { Slot: not null, Mw: > 0 }).Select(term => Named(senders[term.Slot!.Value], term.Mw))
            .Concat(area.ReceivedMw > 0 ? [area] : []).OrderByDescending(interferer => interferer.ReceivedMw)];

        Interferer Named(Sender other, double receivedMw) => new(
            other.Name, other.Link is null ? InterfererKind.Cue : other.Uplink is null ? InterfererKind.Link : InterfererKind.Relayed,
            receivedMw, other.PowerMw,
            channel.D2D.Surface.Distance(new Point(pairs.TxX[other.Slot], pairs.TxY[other.Slot]),
                new Point(pairs.RxX[slot], pairs.RxY[slot])));
    }
}
