namespace D2DEmu.Emulation.Scenarios;

/// <summary>Sizes past which a scenario is taken for a typo, and refused before anything is allocated.</summary>
internal static class Limits
{
    public const int Links = 200_000;

    /// <summary>Every pair has a place in memory where interference is summed exactly.</summary>
    public const int ExactLinks = 10_000;

    /// <summary>Paths that keep their own gain and fading where interference is summed by area.</summary>
    public const double NearPaths = 1e8;

    /// <summary>Per cell, under a central scheme or a costly allocation, whose cost grows with the square or the cube.</summary>
    public const int LinksSolvedJointly = 2_000;

    /// <summary>That one eNB's algorithm is shown. They grow with links times CUEs, or with the square of the links.</summary>
    public const double GainsOfCell = 1e7;

    /// <summary>At all eNBs together, and on the uplink. A gain takes 4 bytes.</summary>
    public const double GainsHeld = 2e8;

    /// <summary>Of all links together. A packet takes 48 bytes once the queues are full.</summary>
    public const double QueuedPackets = 2e8;

    /// <summary>Of all links together. A process takes 80 bytes from the start.</summary>
    public const double HarqProcesses = 1e7;

    /// <summary>Rows of links.csv; further links are left out of that file, and of nothing else.</summary>
    public const int LinkRows = 200_000;

    /// <summary>Under <c>sensing</c>, every receiver measures every transmitter for each of its reports.</summary>
    public const double SensedPaths = 25e6;

    /// <summary>Cars on a freeway, including cars that take no part.</summary>
    public const int Cars = 1_000_000;

    public const int Cues = 100_000;
    public const int Sites = 5_000;
    public const int Ttis = 1_000_000_000;
    public const int Windows = 1_000_000;
    public const int Replications = 1_000_000;
    public const int Drops = 100_000_000;
    public const double MessagesInFlight = 1e7;
    public const double TimeMs = 1e9;
    public const double CoordinateM = 1e8;
}
