namespace D2DEmu.Studies;

/// <summary>
/// Compiling the drawing code takes far longer than drawing. Rendering a report of made-up results on a spare thread, and throwing it
/// away, gets that done while the emulator is busy.
/// </summary>
internal static class ReportPrecompiler
{
    public static void Begin()
    {
        if (Environment.ProcessorCount > 1)
        {
            Task.Run(Render);
        }
    }

    public static IReadOnlyList<ReportFile> Render()
    {
        var (tally, timeline) = (new Tally(), new Timeline(Scenario.Default));
        tally.Sums.Fill(1);
        var results = new Results(Metrics.Timed, [tally, tally]) { Series = [new(0, tally), new(1, tally), new(2, tally)] };
        MapLink[] links = [new("", default, default, 0, LinkState.Active, InCell: true, DataOutcome.Covered)];
        timeline.Map.Add(0, links, [default]);
        var (history, closeUp) = (timeline.Follow(0, links)[0]!, timeline.CloseUpAt(0)!);
        history.Add(1, 1, closeUp);
        history.Add(new LinkMessage(MessageKind.Report, "rx", "tx", 0, 0, IsLost: false), closeUp);
        return RunReport.Render(Scenario.Default, results, Summary.Of(results, default), timeline);
    }
}
