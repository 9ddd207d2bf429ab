using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.Schemes;

namespace D2DEmu.Emulation.Statistics;

/// <summary>Warns of drops whose power loop was stopped before it had settled.</summary>
internal static class CutOffLoops
{
    public const string Code = "rounds-cut-off";

    // In up to a tenth of ordinary drops, some link of a built-in loop still creeps. The summary shows that share without a warning.
    private const double UsualShare = 0.2;

    public static Warning[] Warnings(Tally total, bool isControlled) => Metrics.CutOff.Of(total) switch
    {
        > 0 when isControlled => [new(Code, "In some drops your algorithm still changed a power or a resource in the last of "
            + $"{FrozenChannel.MostRounds} rounds. Their figures are those of that round.")],
        > UsualShare and var share => [new(Code,
            FormattableString.Invariant($"In {100 * share:F0}% of the drops the loop still changed a power ")
            + $"in the last of {FrozenChannel.MostRounds} rounds. Their figures are those of that round. A timed run goes on for longer, "
            + $"and SDDPC stops sooner with a higher {PowerKeys.ToleranceDb.Key}.", PowerKeys.ToleranceDb)],
        _ => [],
    };
}
