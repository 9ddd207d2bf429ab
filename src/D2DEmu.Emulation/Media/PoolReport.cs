using D2DEmu.Emulation.Messages;

namespace D2DEmu.Emulation.Media;

/// <summary>What the pool needs to know of the link that a report is for.</summary>
/// <param name="Granted">The resource that the link's receiver has from the eNB, if any.</param>
internal readonly record struct PoolUser(int Slot, int? Granted);

/// <summary>One report in one period of the pool.</summary>
internal struct PoolReport
{
    public Envelope<Report> Message;
    public int Slot, Resource;

    /// <summary>Whether another sender has the same resource.</summary>
    public bool IsShared;

    /// <summary>The subframe of the report's earliest decoded copy; if neither copy is decoded, that of the first.</summary>
    public int Subframe;

    /// <summary>Null if a copy is decoded.</summary>
    public LossCause? Loss;
}
