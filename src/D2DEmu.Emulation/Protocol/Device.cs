using D2DEmu.Radio;

namespace D2DEmu.Emulation;

/// <summary>A device as the control channels see it: an address, and the state of the paths that lead to and from it.</summary>
internal abstract class Device(Draws draws)
{
    internal ControlPath FromEnb, ToEnb, FromPeer;

    public Draws Draws => draws;

    /// <summary>Messages to a device that has gone are lost.</summary>
    public bool Gone { get; set; }

    /// <summary>Whether its messages count in the statistics, which those of the guard ring do not.</summary>
    public bool Counted { get; set; }

    public virtual void OnBroadcast(in Broadcast broadcast, int now)
    {
    }
}

/// <summary>A CUE's side of the protocol. It only says where it is.</summary>
internal sealed class CueDevice(Draws draws, int resource) : Device(draws)
{
    public int Resource => resource;
}

/// <summary>What a control channel remembers of one sender and recipient.</summary>
internal struct ControlPath
{
    /// <summary>Whether the loss chain is in its bad state.</summary>
    public bool Bad;

    /// <summary>Messages that have met loss, jitter or a delay log so far.</summary>
    public long Messages;
}
