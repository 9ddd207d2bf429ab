using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Nodes;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Running;

/// <summary>
/// Watches one replication, on that replication's thread, and changes nothing in it. Statistics, the digest, traces, reports
/// and the console are all observers. Within a TTI the calls come in the order below; <see cref="IRunView.Now"/> is the TTI.
/// An observer that cannot go on throws <see cref="RunStoppedException"/>.
/// </summary>
internal abstract class RunObserver
{
    /// <summary>How much of the messages this observer wants. An observer whose answer changes calls <see cref="InterestChanged"/>.</summary>
    public virtual MessageInterest Interest => MessageInterest.None;

    /// <summary>Set by the run before it calls <see cref="Started"/>.</summary>
    public Action? InterestChanged { get; set; }

    /// <summary>Called first. The world is populated, and a call of <see cref="LinkFormed"/> follows for each link.</summary>
    public virtual void Started(IRunView run)
    {
    }

    /// <summary>An event has taken effect.</summary>
    public virtual void EventFired(ScriptedEvent change)
    {
    }

    public virtual void LinkFormed(Link link)
    {
    }

    /// <summary>Called while the link still has its slot.</summary>
    public virtual void LinkReleased(Link link)
    {
    }

    /// <summary>The link has left or entered a cell.</summary>
    public virtual void LinkCrossed(Link link)
    {
    }

    /// <summary>A message has arrived or is lost; after the last TTI, also each that is still in flight.</summary>
    public virtual void MessageEnded(in MessageRecord message)
    {
    }

    public virtual void PacketOffered(Link link, in Packet packet)
    {
    }

    public virtual void StateChanged(Link link, LinkState before)
    {
    }

    public virtual void HandedOver(Link link, int fromSite)
    {
    }

    /// <summary>The link has moved from one resource to another. Getting its first is no move.</summary>
    public virtual void ChangedResource(Link link, int fromResource)
    {
    }

    /// <summary>A packet is delivered or lost. This also comes on its arrival at a full queue, and before its link's release.</summary>
    public virtual void PacketEnded(Link link, in Packet packet, PacketFate fate)
    {
    }

    /// <summary>Every power and SINR of the TTI is in the channel's <see cref="RadioPairs"/>.</summary>
    public virtual void TtiMeasured()
    {
    }
}

/// <summary>Ends a run early for a reason that the user should read, such as a full disk. What was measured is kept.</summary>
internal sealed class RunStoppedException(string reason, Exception? inner = null) : Exception(reason, inner);
