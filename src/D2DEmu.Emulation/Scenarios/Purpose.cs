using D2DEmu.Radio;

namespace D2DEmu.Emulation.Scenarios;

/// <summary>What a random draw is for. The numbers go into every digest, so new ones are added at the end.</summary>
internal enum Purpose
{
    Channel,
    Shadowing,
    Enb,
    Cue,
    PoissonLink,
    NamedLink,
    FileDevice,
    Count,
    Birth,
    Death,
    Thinning,
    Transmitter,
    Receiver,
    Position,
    Heading,
    Waypoint,
    ResourceDraw,
    Travel,
    Phase,
    Loss,
    Jitter,
    LogStart,
    LocationError,
    ReportError,
    PoolResource = 100,
    PoolGrant,
    Pscch,
    Psbch,
    Traffic = 200,
    TalkSpurt,
    Decoding,
    Lane = 400,
    CarRole,
    Sensing,
    UplinkDecoding = 250,
    Turn,
}

internal static class Purposes
{
    public static Draws For(this Draws draws, Purpose purpose) => draws.For((long)purpose);

    public static Draws DrawsOf(this Scenario scenario, long replication) => new Draws(0).For(scenario.Get(RunKeys.Seed)).For(replication);
}
