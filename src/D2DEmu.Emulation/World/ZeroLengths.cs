using D2DEmu.Emulation.Scenarios;

namespace D2DEmu.Emulation.World;

/// <summary>How many links had both ends at the very same place, of all that were looked at.</summary>
internal readonly record struct ZeroLengths(long Zero, long All)
{
    private const double ManyShare = 0.05;

    public IEnumerable<Warning> Warnings => Zero > ManyShare * All
        ? [new("zero-length-links", "many links have a length of 0 m, so they lose next to nothing on their own path, and raise the "
            + "coverage. Look for devices that wait at one spot, are listed twice, or have a placeholder for a position.")]
        : [];

    public static ZeroLengths Of(Network world) => new(world.Pairs.Count(pair => pair.LengthM == 0), world.Pairs.Count);

    public static ZeroLengths operator +(ZeroLengths a, ZeroLengths b) => new(a.Zero + b.Zero, a.All + b.All);
}
