namespace D2DEmu.Studies;

/// <summary>Records the resource that each report took in the PSCCH pool, and whether it was decoded.</summary>
internal static class PoolRecorder
{
    /// <summary>Call it in every TTI. A period's reports are written as it begins.</summary>
    public static void Add(IRunView run, RowBatch batch)
    {
        if (run.Pool is not { } pool || pool.StartTti != run.Now)
        {
            return;
        }

        foreach (ref readonly var report in pool.Reports)
        {
            batch[TraceSchema.PoolReportRows].Add(run.Index, run.Timing.MsAt(run.Now), report.Message.Address.Link.Id, report.Resource,
                report.IsShared ? 1 : 0, report.Subframe, (int?)report.Loss ?? double.NaN, report.Message.Counted ? 1 : 0);
        }
    }
}
