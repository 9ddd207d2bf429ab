using D2DEmu.Emulation.Scenarios;

namespace D2DEmu.Emulation.Statistics;

/// <summary>Student's t assumes a bell curve, and the mean of very few replications or drops is far from one.</summary>
internal static class FewSamples
{
    public const int Enough = 5;
    public const string Code = "few-samples";

    /// <summary>No warning for a single sample, which has no interval or one from its batches.</summary>
    public static Warning[] Warnings(long count, bool ofDrops) => count is < 2 or >= Enough ? [] :
        [Of(count, ofDrops ? RunKeys.Drops : RunKeys.Replications)];

    private static Warning Of(long count, Setting key) => new(Code, $"with only {count} {key.Name}, a 95% interval may hold the true value "
        + $"only about 90% of the time. Raise {key.Key} to {Enough} or more.", key);
}
