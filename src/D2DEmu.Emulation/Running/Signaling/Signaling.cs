namespace D2DEmu.Emulation.Running;

/// <summary>How devices come to know things: by messages, or at once.</summary>
internal abstract class Signaling : RunPart
{
    /// <summary>A stage: own gains are known, and transmitters have not yet picked their powers.</summary>
    public abstract void DeliverMessages(int now);

    /// <summary>A stage: the TTI's SINRs are known.</summary>
    public abstract void SendMessages(int now);
}
