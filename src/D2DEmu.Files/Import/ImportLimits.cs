namespace D2DEmu.Files;

/// <summary>Sizes past which a mobility file or a log is refused.</summary>
internal static class ImportLimits
{
    public const long MobilityBytes = 64L << 30;
    public const long LogBytes = 1L << 30;
    public const int RecordChars = 16 << 20;
    public const int XmlDepth = 64;
    public const int Columns = 10_000;
    public const int Devices = 1_000_000;
    public const int NameChars = 256;

    /// <summary>Positions within the run's time range.</summary>
    public const int Samples = 200_000_000;

    /// <summary>Values of a log, and rows that have to be sorted in memory.</summary>
    public const int Rows = 20_000_000;

    public const int Layouts = 1_000_000;
    public const int LayoutRows = 5_000_000;

    public const double TimeS = 1e11;
}
