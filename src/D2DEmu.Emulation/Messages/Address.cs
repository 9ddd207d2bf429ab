using D2DEmu.Radio;

namespace D2DEmu.Emulation.Messages;

internal enum Role
{
    Transmitter,
    Receiver,
    Cue,
}

/// <summary>A device as the control channels see it. An address reveals neither the device's knowledge nor its position.</summary>
internal abstract class Address(Role role, Draws draws)
{
    private ControlPath toEnb, fromPeer, fromEnb;

    public Role Role => role;

    public Draws Draws => draws;

    /// <summary><c>tx</c>, <c>rx</c>, or a CUE's name.</summary>
    public abstract string Name { get; }

    /// <summary>The cell whose uplink and downlink carry the device's messages.</summary>
    public virtual int Site => 0;

    /// <summary>Messages to a device that has gone are lost.</summary>
    public bool Gone { get; set; }

    /// <summary>Whether the device's messages count in the statistics. The guard ring's messages do not.</summary>
    public bool Counted { get; set; }

    public ref ControlPath Path(Direction direction) =>
        ref direction == Direction.Uplink ? ref toEnb : ref direction == Direction.Sidelink ? ref fromPeer : ref fromEnb;
}

/// <summary>What a control channel remembers of one sender and recipient.</summary>
internal struct ControlPath
{
    /// <summary>Whether the loss chain is in its bad state.</summary>
    public bool Bad;

    /// <summary>Messages that have met loss, jitter or a delay log so far.</summary>
    public long Messages;
}
