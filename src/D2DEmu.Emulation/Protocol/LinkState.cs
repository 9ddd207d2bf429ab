namespace D2DEmu.Emulation;

/// <summary>Where a transmitter is in its state machine.</summary>
internal enum LinkState
{
    /// <summary>Silent; waits for a broadcast, a grant and a report.</summary>
    Establishing,

    /// <summary>A scheme without a loop, transmitting.</summary>
    Active,

    /// <summary>A scheme without a loop, silent.</summary>
    Gated,

    /// <summary>SDDPC.</summary>
    Maintaining,

    /// <summary>Too long for a direct link, and so off the shared resource.</summary>
    Cellular,
}
