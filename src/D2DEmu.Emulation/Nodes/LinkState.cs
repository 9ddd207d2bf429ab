namespace D2DEmu.Emulation.Nodes;

/// <summary>Where a transmitter is in its state machine.</summary>
internal enum LinkState
{
    /// <summary>Silent; waits for a broadcast, a grant and a report.</summary>
    Establishing,

    /// <summary>A scheme without a loop, transmitting.</summary>
    Active,

    /// <summary>A scheme without a loop, silent.</summary>
    Gated,

    /// <summary>A scheme with a loop, such as SDDPC.</summary>
    Maintaining,

    /// <summary>Off the sidelink: silent, or relayed by the eNB under <c>cell.relay</c>.</summary>
    Cellular,
}

/// <summary>The arrows of the state diagram.</summary>
internal static class LinkStates
{
    public static bool IsEstablished(this LinkState state) => state is LinkState.Active or LinkState.Gated or LinkState.Maintaining;

    public static bool CanGoTo(this LinkState from, LinkState to) => from switch
    {
        // The transmitter has heard enough, or the link is too long.
        LinkState.Establishing => to.IsEstablished() || to == LinkState.Cellular,

        // The link is short enough again, or the transmitter has heard nothing for too long.
        LinkState.Cellular => to == LinkState.Establishing,

        // The gate moves or an event changes the scheme; the transmitter has heard nothing for too long; or the link is too long.
        _ => to.IsEstablished() || to is LinkState.Establishing or LinkState.Cellular,
    };
}
