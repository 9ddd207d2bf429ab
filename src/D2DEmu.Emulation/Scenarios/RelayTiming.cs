namespace D2DEmu.Emulation.Scenarios;

/// <summary>The fixed waits of data on the uplink, in TTIs. In ideal mode the control channels have no delay.</summary>
internal readonly struct RelayTiming
{
    public RelayTiming(Scenario scenario)
    {
        var timing = new Timing(scenario);
        int TtisOn(ControlChannelKeys channel) =>
            1 + (scenario.Get(SignalingKeys.Mode) == SignalingMode.Ideal ? 0 : timing.TtisIn(scenario.Get(channel.DelayMs)));

        FeedbackTtis = TtisOn(ControlChannelKeys.Downlink);
        RequestTtis = (int)Math.Min(Timing.Never, (long)TtisOn(ControlChannelKeys.Uplink) + FeedbackTtis);
        WayDownTtis = timing.TtisIn(scenario.Get(ModeKeys.RelayDelayMs));
    }

    /// <summary>From a transmission until its answer and its SINR take effect.</summary>
    public int FeedbackTtis { get; }

    /// <summary>The round trip of a scheduling request.</summary>
    public int RequestTtis { get; }

    /// <summary>From a packet's decoding at the eNB to its delivery.</summary>
    public int WayDownTtis { get; }
}
