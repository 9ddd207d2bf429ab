namespace D2DEmu.Emulation.Scenarios;

/// <summary><c>[signaling.sidelink]</c>, <c>[signaling.downlink]</c> and <c>[signaling.uplink]</c>.</summary>
internal sealed class ControlChannelKeys(string name, double delayMs)
{
    public static readonly ControlChannelKeys Sidelink = new("sidelink", 4);
    public static readonly ControlChannelKeys Downlink = new("downlink", 4);
    public static readonly ControlChannelKeys Uplink = new("uplink", 8);

    public static IReadOnlyList<ControlChannelKeys> Channels => [Sidelink, Downlink, Uplink];

    public string Name => name;

    public NumberSetting DelayMs { get; } = new($"signaling.{name}.delay_ms", delayMs, 0, Limits.TimeMs,
        "Delay of a message, on top of the one TTI that every message takes.")
    { Live = true, Matters = [new("there is no delay_log", scenario => !scenario.IsGiven(Named(name).DelayLog))] };

    public NumberSetting JitterMs { get; } =
        new($"signaling.{name}.jitter_ms", 0, 0, Limits.TimeMs, "Uniform extra delay, up to this.") { Live = true };

    public NumberSetting Loss { get; } = new($"signaling.{name}.loss", 0, 0, 1, "Share of messages lost.") { Live = true };

    public NumberSetting BurstLength { get; } = new($"signaling.{name}.burst_length", 1, 1, 1e6,
        "How many messages the loss chain remembers; 1 gives independent losses.")
    { Live = true, Matters = [new($"signaling.{name}.loss is above 0", scenario => scenario.Get(Named(name).Loss) > 0)] };

    public LogSetting DelayLog { get; } = new($"signaling.{name}.delay_log",
        "Measured delays and losses, which take the place of delay_ms. Jitter and loss come on top.")
    { Live = true };

    /// <summary>Null for the sidelink, whose limit is the pool.</summary>
    public NumberSetting? RateBps { get; } = name == "sidelink" ? null : new($"signaling.{name}.rate_bps", double.PositiveInfinity, 0, 1e15,
        "What this channel carries in one cell. Messages wait for it, and a newer one replaces an older one of its kind and device.")
    { Live = true, AboveMin = true, Or = double.PositiveInfinity };

    public IReadOnlyList<Setting> All => [DelayMs, JitterMs, Loss, BurstLength, DelayLog, .. RateBps is null ? [] : new[] { RateBps }];

    public double MeanDelayMs(Scenario scenario) => (scenario.Get(JitterMs) / 2) + (scenario.Get(DelayLog) is { } log
        ? scenario.Inputs().DelayLog(log).Where(double.IsFinite).DefaultIfEmpty().Average()
        : scenario.Get(DelayMs));

    /// <summary>How much longer than another one message can take.</summary>
    public double SpreadMs(Scenario scenario) => scenario.Get(JitterMs)
        + (scenario.Get(DelayLog) is { } log && scenario.Inputs().DelayLog(log).Where(double.IsFinite).DefaultIfEmpty() is var delaysMs
            ? delaysMs.Max() - delaysMs.Min()
            : 0);

    private static ControlChannelKeys Named(string name) => Channels.First(keys => keys.Name == name);
}
