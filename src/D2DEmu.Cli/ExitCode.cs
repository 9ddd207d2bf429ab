namespace D2DEmu.Cli;

/// <summary>What scripts can tell from the way a command ended.</summary>
internal static class ExitCode
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;
}
