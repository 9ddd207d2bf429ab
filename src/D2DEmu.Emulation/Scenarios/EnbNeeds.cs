namespace D2DEmu.Emulation.Scenarios;

/// <summary>What an algorithm at the eNB has the devices measure and send.</summary>
/// <param name="Gains">Which gains.</param>
/// <param name="Fading">False for mean gains, which have shadowing and no fading.</param>
internal sealed record EnbNeeds(EnbGains Gains, bool Fading)
{
    /// <summary>The needs of a scheme that sets only the links' powers, one resource at a time.</summary>
    public static readonly EnbNeeds OfGrantedResource = new(EnbGains.All, Fading: true) { KeepsGrants = true };

    /// <summary>
    /// Whether links stay on their granted resources, and measure only those. Their commands carry only a power, and CUEs get none.
    /// </summary>
    public bool KeepsGrants { get; private init; }

    /// <summary>B: on how many of a cell's resources a path is measured.</summary>
    public int Bands(bool fadesPerResource, int resources) => Fading && fadesPerResource && !KeepsGrants ? resources : 1;

    /// <summary>As a controller says it in its greeting.</summary>
    public override string ToString() => $"\"gains\": \"{Choice.Word(Gains)}\", \"fading\": {(Fading ? "true" : "false")}";
}
