using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Nodes;

/// <summary>A packet that a source brings, at a time from the source's start.</summary>
internal readonly record struct Arrival(double AfterMs, int Bytes);

/// <summary>The sources of packets. Each outlasts any run, and depends on nothing but its draws.</summary>
internal static class Traffic
{
    private const double MeanSpurtMs = 2500, MeanSilenceMs = 833;

    public static IEnumerable<Arrival> Of(PacketSettings settings, Draws draws, double startMs = 0) => settings.Traffic switch
    {
        TrafficKind.Periodic when settings.Phase == PacketPhase.Together => InStep(settings.PeriodMs, settings.SizeBytes, startMs),
        TrafficKind.Periodic => Periodic(settings.PeriodMs, settings.SizeBytes, draws),
        TrafficKind.Poisson => Poisson(settings.PeriodMs, settings.SizeBytes, draws),
        TrafficKind.Voip => Voip(settings.PeriodMs, settings.SizeBytes, draws),
        TrafficKind.Log => Logged(settings.Log!, draws),
        _ => throw new ArgumentException($"{settings.Traffic} has no arrivals.", nameof(settings)),
    };

    private static IEnumerable<Arrival> Periodic(double periodMs, int bytes, Draws draws)
    {
        var phase = draws.For(Purpose.Phase).Uniform();
        for (long k = 0; ; k++)
        {
            yield return new Arrival((k + phase) * periodMs, bytes);
        }
    }

    /// <summary>At the run's whole periods, so that a source which starts late is in step too.</summary>
    private static IEnumerable<Arrival> InStep(double periodMs, int bytes, double startMs)
    {
        for (var k = Math.Ceiling(startMs / periodMs); ; k++)
        {
            yield return new Arrival((k * periodMs) - startMs, bytes);
        }
    }

    /// <summary>Exponential gaps put a Poisson number into each TTI.</summary>
    private static IEnumerable<Arrival> Poisson(double meanGapMs, int bytes, Draws draws)
    {
        var timeMs = 0.0;
        for (long k = 0; ; k++)
        {
            timeMs += Exponential(meanGapMs, draws.Uniform(k));
            yield return new Arrival(timeMs, bytes);
        }
    }

    /// <summary>Periodic during talk spurts. A call is under way from the start, so it begins in a spurt with the usual chance.</summary>
    private static IEnumerable<Arrival> Voip(double periodMs, int bytes, Draws draws)
    {
        var phase = draws.For(Purpose.Phase).Uniform();
        var spells = draws.For(Purpose.TalkSpurt);
        var isTalking = spells.Uniform() < MeanSpurtMs / (MeanSpurtMs + MeanSilenceMs);
        var fromMs = 0.0;
        for (long spell = 1; fromMs <= Limits.TimeMs; spell++, isTalking = !isTalking)
        {
            var toMs = fromMs + Exponential(isTalking ? MeanSpurtMs : MeanSilenceMs, spells.Uniform(spell));
            for (var k = Math.Ceiling((fromMs / periodMs) - phase); isTalking && (k + phase) * periodMs < toMs; k++)
            {
                yield return new Arrival((k + phase) * periodMs, bytes);
            }

            fromMs = toMs;
        }

        yield return new Arrival(double.PositiveInfinity, bytes);
    }

    /// <summary>Each link begins somewhere in the gap before a random line, so that links do not all send in their first TTI.</summary>
    private static IEnumerable<Arrival> Logged(PacketLog log, Draws draws)
    {
        var line = draws.For(Purpose.LogStart).Below(log.GapsMs.Count);
        var timeMs = log.GapsMs[line] * draws.For(Purpose.Phase).Uniform();
        while (true)
        {
            yield return new Arrival(timeMs, log.SizesBytes[line]);
            line = (line + 1) % log.GapsMs.Count;
            timeMs += log.GapsMs[line];
        }
    }

    private static double Exponential(double mean, double uniform) => -mean * PortableMath.Log(uniform);
}
