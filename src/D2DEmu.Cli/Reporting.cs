namespace D2DEmu.Cli;

/// <summary>The report of one command, which <c>--no-report</c> turns off.</summary>
internal sealed class Reporting(bool isWanted, Log log)
{
    private Timeline? timeline;
    private bool isPrepared;

    /// <summary>Gets ready to draw, while the scenario is read and the work goes on.</summary>
    public void Prepare()
    {
        if (isWanted && !isPrepared)
        {
            isPrepared = true;
            ReportPrecompiler.Begin();
        }
    }

    /// <summary>The timeline that the report will show, for the caller to fill; null if there is to be no report.</summary>
    public Timeline? NewTimeline(Scenario scenario)
    {
        Prepare();
        return timeline = isWanted ? new Timeline(scenario) : null;
    }

    /// <summary>Adds an observer that fills the timeline from the first replication.</summary>
    public RunOptions Watch(Scenario scenario, RunOptions options) => NewTimeline(scenario) is not { } watched ? options : options with
    {
        Observers = index => (options.Observers?.Invoke(index) ?? []).Concat(index == options.First ? [new TimelineObserver(watched)] : []),
    };

    public void AddTo(OutputFolder folder, Scenario scenario, Results results, Summary summary)
    {
        foreach (var file in isWanted ? Render(scenario, results, summary) : [])
        {
            folder.Add(file.Name, file.Text);
        }
    }

    // A fault in a picture must not cost the results of a long run.
    private IReadOnlyList<ReportFile> Render(Scenario scenario, Results results, Summary summary)
    {
        try
        {
            return RunReport.Render(scenario, results, summary, timeline);
        }
        catch (Exception fault)
        {
            log.Error($"d2demu: internal error: the report could not be drawn, and is left out. {fault.Message}");
            Array.ForEach(fault.ToString().Split('\n'), log.Detail);
            return [];
        }
    }
}
