namespace D2DEmu.Emulation;

/// <summary>Sizes past which a scenario is taken for a typo, and refused before anything is allocated.</summary>
internal static class Limits
{
    public const int Links = 200_000;

    /// <summary>Every pair has a place in memory where interference is summed exactly.</summary>
    public const int ExactLinks = 10_000;

    /// <summary>Links on which one eNB solves its equations under <c>centralized</c>.</summary>
    public const int CentralizedLinks = 2_000;

    /// <summary>Rows of links.csv; further links are left out of that file, and of nothing else.</summary>
    public const int LinkRows = 200_000;

    public const int Cues = 100_000;
    public const int Sites = 5_000;
    public const int Ttis = 1_000_000_000;
    public const int Windows = 1_000_000;
    public const int Replications = 1_000_000;
    public const int Drops = 100_000_000;
    public const double MessagesInFlight = 5e7;
    public const double TimeMs = 1e9;
    public const double CoordinateM = 1e8;
}
