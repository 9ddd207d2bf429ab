namespace D2DEmu.Cli;

/// <summary>The commands that stop and move time.</summary>
internal sealed class TimeVerbs(LiveRun live)
{
    public Verb[] All =>
    [
        new("pause", "", "Stops before the next TTI.", words => Go(words, live.Run.Now)),
        new("resume", "", "Runs to the end.", words => Go(words, Timing.Never)),
        new("step", "[TTIS | TIME]", "Runs one TTI, that many, or a time such as 1s.", Step),
        new("until", "MS", "Runs to that simulated time.", Until),
        new("seek", "MS", "In a recording: jumps forward or back.", Seek),
        new("speed", "X", "1 is real time, 0.1 slow motion, max flat out.", SetSpeed),
    ];

    private string Now => $"{TomlValue.Show(live.NowMs)} ms";

    public string Status() =>
        live.Measured.Result.Failure is { } failure ? $"Stopped at {Now}: {failure}"
        : live.IsOver ? $"The run ended at {Now}."
        : live.IsRunning ? $"Running from {Now}."
        : $"Paused at {Now}.";

    private string Go(Words words, int tti)
    {
        words.End();
        return Go(tti);
    }

    private string Go(int tti)
    {
        live.RunTo(tti);
        return Status();
    }

    private string Step(Words words)
    {
        var ttis = words.IsEmpty ? 1 : words.HasTimeUnit ? live.Timing.TtisIn(words.TimeMs()) : words.Count();
        return ttis > 0 ? Go((int)Math.Min((long)live.Run.Now + ttis, Timing.Never)) : throw words.Mistake("give a time above 0.");
    }

    private string Until(Words words) => live.Timing.TtisIn(words.TimeMs()) is var tti && tti >= live.Run.Now ? Go(tti)
        : throw default(Origin)
            .Error($"it is {Now} already. {(live.IsRecording ? "Use seek to go back." : "To go on by a span, use step.")}");

    private string Seek(Words words)
    {
        live.Seek(live.IsRecording ? live.Timing.TtisIn(words.TimeMs())
            : throw default(Origin).Error("seek is for a recording, opened by `d2demu console TRACE`. Use until to go forward."));
        return Status();
    }

    private string SetSpeed(Words words)
    {
        if (!words.IsEmpty)
        {
            live.Pacer.Speed = Speed.Parse(words.Last(), default);
        }

        var scaled = live.Bridges.Count > 0 && live.Pacer.Speed != 1 ? " Bridged traffic runs at that speed too." : "";
        return $"The speed is {Speed.Show(live.Pacer.Speed)}.{scaled}";
    }
}
