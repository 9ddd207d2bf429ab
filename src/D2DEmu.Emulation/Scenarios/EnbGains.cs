namespace D2DEmu;

/// <summary>The gains that an algorithm at the eNB asks for. Each costs 24 bits of the uplink, with every report.</summary>
public enum EnbGains
{
    /// <summary>None: the eNB has only reported positions, and decides once in each location period.</summary>
    None,

    /// <summary>Each link's own gain, that to the eNB, and those from the CUEs; and each CUE's own.</summary>
    Cues,

    /// <summary>Also those from every other link of the cell.</summary>
    All,
}
