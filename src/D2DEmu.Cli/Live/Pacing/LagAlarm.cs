using System.Diagnostics;
using static System.FormattableString;

namespace D2DEmu.Cli;

/// <summary>Says when the emulator falls behind the clock: as it happens, and once more in the results.</summary>
internal sealed class LagAlarm(Delays lag, Log log)
{
    public const double BehindMs = 20;

    private const double QuietS = 10;

    private readonly Stopwatch sinceWarning = new();

    public IEnumerable<Warning> Warnings => lag.CountAbove(BehindMs) is > 0 and var late
        ? [new("lag", Invariant($"the emulator fell behind the clock: {late:N0} of {lag.Count:N0} paced TTIs ran more than ")
            + Invariant($"{BehindMs} ms late, and the worst {lag.MaxMs:N0} ms. That delays bridged traffic, and changes no metric."))]
        : [];

    /// <summary>Call it after each paced TTI.</summary>
    public void Check()
    {
        if (lag.LastMs > BehindMs && (!sinceWarning.IsRunning || sinceWarning.Elapsed.TotalSeconds > QuietS))
        {
            sinceWarning.Restart();
            log.Warn(new Warning("lag", Invariant($"the emulator is {lag.LastMs:N0} ms behind the clock, and runs flat out to catch up.")));
        }
    }
}
