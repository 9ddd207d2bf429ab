using D2DEmu.Emulation.Running;

namespace D2DEmu.Emulation.Statistics;

/// <summary>An observer that also wants what <see cref="MeasuredRun"/> has measured.</summary>
internal abstract class ResultObserver : RunObserver
{
    /// <summary>The TTIs before <see cref="IRunView.Now"/> have been tallied.</summary>
    public virtual void PeriodClosed(Period period)
    {
    }

    /// <summary>Called last, also if the run stopped early.</summary>
    public virtual void Ended(ReplicationResult result)
    {
    }
}
