using System.Runtime.CompilerServices;

namespace D2DEmu.Radio;

/// <summary>
/// Forecasts a positive signal from samples that arrive late, unevenly and perhaps noisily. The forecaster is told nothing about the signal
/// or the delay. Every so often it sets its <see cref="Trends"/> aside as a trial, which the first sample measured from then on
/// settles: so the <see cref="TrackRecord"/> is about forecasts as far ahead as those in use.
/// </summary>
internal sealed class Forecaster
{
    private const int OpenTrials = 4;

    // When samples stop coming, extrapolation ends at this multiple of the range that has been tried.
    private const float Overreach = 2;

    private Trends trends;
    private TrackRecord record;
    private Trials trials;
    private int firstOpen, open, nextTrialAt;
    private float triedTtis;

    /// <param name="measuredAt">The sample's TTI, later than that of any before.</param>
    /// <param name="value">From 10⁻³³ to 10¹⁶.</param>
    /// <param name="now">The TTI in which the sample arrived.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int measuredAt, float value, int now)
    {
        for (; open > 0 && trials[firstOpen].OpenedAt <= measuredAt; (firstOpen, open) = ((firstOpen + 1) % OpenTrials, open - 1))
        {
            ref readonly var then = ref trials[firstOpen].Trends;
            float ttis = measuredAt - then.Tti;
            record.Judge(then.After(ttis), value);
            triedTtis += record.NewestWeight * (ttis - triedTtis);
        }

        // Where one trial is enough, the trial stays in the same place, and so in the processor's cache.
        firstOpen = open == 0 ? 0 : firstOpen;
        trends.Add(measuredAt, value);
        if (open < OpenTrials && now >= nextTrialAt)
        {
            ref var trial = ref trials[(firstOpen + open++) % OpenTrials];
            trial.OpenedAt = now;
            trends.CopyTo(ref trial.Trends);
            nextTrialAt = now + 1 + ((now - measuredAt) / OpenTrials);
        }
    }

    /// <summary>log2 of the value expected in a TTI. At least one sample must have been added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Log2At(int tti) => Trusted(Lanes.Log2(LeaderAt(tti)));

    /// <summary>What the best of the trends expects.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float LeaderAt(int tti) =>
        record.Floored(trends.After(float.MinNative(tti - trends.Tti, Overreach * triedTtis), record.Leader));

    /// <summary>Draws log2 of that toward the mean, as far as the track record says.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Trusted(float log2) => record.Trusted(log2);

    [InlineArray(OpenTrials)]
    private struct Trials
    {
        private (int OpenedAt, Trends Trends) first;
    }
}
