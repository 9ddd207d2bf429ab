namespace D2DEmu.Studies;

/// <summary>Whole windows of a trace, with what the user should know about the choice.</summary>
internal sealed record TimeRange(int FromTti, int ToTti, IReadOnlyList<Warning> Warnings)
{
    public static readonly TimeRange Whole = new(0, Timing.Never, []);

    /// <summary>The windows that cover a span. Without <paramref name="toMs"/> the span ends where the trace does.</summary>
    /// <exception cref="BadInputException">The trace ends before the span begins.</exception>
    public static TimeRange Of(Trace trace, double fromMs, double? toMs)
    {
        var timing = trace.Timing;
        var (endMs, windowMs, warmupMs) = (timing.MsAt(trace.EndTti), timing.MsAt(timing.WindowTtis), timing.MsAt(timing.WarmupTtis));
        if (fromMs >= endMs)
        {
            throw trace.Database.Origin.Error($"this {(trace.IsPartial ? "partial " : "")}trace ends at {TomlValue.Show(endMs)} ms, "
                + $"so it holds nothing from {TomlValue.Show(fromMs)} ms.");
        }

        toMs ??= endMs;
        var (firstMs, lastMs) = (windowMs * Math.Floor(fromMs / windowMs), Math.Min(endMs, windowMs * Math.Ceiling(toMs.Value / windowMs)));
        Warning?[] warnings =
        [
            (firstMs, lastMs) == (fromMs, toMs) ? null
                : new("range-rounded", $"the trace has windows of {TomlValue.Show(windowMs)} ms and ends at {TomlValue.Show(endMs)} ms, "
                + $"so these results cover {TomlValue.Show(firstMs)} to {TomlValue.Show(lastMs)} ms."),
            lastMs > warmupMs ? null : new("within-warmup",
                $"this range lies within the warm-up of {TomlValue.Show(warmupMs)} ms, which the summary leaves out. See timeseries.csv."),
        ];
        return new TimeRange(timing.TtisIn(firstMs), timing.TtisIn(lastMs), [.. warnings.OfType<Warning>()]);
    }

    public (double FromMs, double ToMs) SpanIn(Trace trace) => (trace.Timing.MsAt(FromTti), trace.Timing.MsAt(Math.Min(ToTti, trace.EndTti)));
}
