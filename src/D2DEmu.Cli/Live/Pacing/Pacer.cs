using System.Diagnostics;
using System.Runtime.InteropServices;
using SimSharp;

namespace D2DEmu.Cli;

/// <summary>
/// Runs each TTI when the wall clock reaches its end. SimSharp's own real-time step sleeps for the gap between two events, so that
/// the work and every oversleep add up; this one waits for a deadline counted from the last <see cref="Restart"/>, and catches up.
/// </summary>
internal sealed class Pacer : PseudoRealtimeSimulation, IDisposable
{
    private readonly AutoResetEvent woken = new(false);
    private long wallOrigin;
    private DateTime origin;

    public Pacer(double ttiMs, Action runTti)
    {
        Process(Ttis(TimeSpan.FromMilliseconds(ttiMs), runTti));
        Restart();
    }

    /// <summary>Simulated time per wall time; null for as fast as it goes.</summary>
    public double? Speed
    {
        get => RealtimeScale;
        set
        {
            RealtimeScale = value;
            Restart();
        }
    }

    /// <summary>For each paced TTI, the wall time from when it was due until its work was done.</summary>
    public Delays Lag { get; } = new();

    /// <summary>Counts deadlines from this moment, as after a pause.</summary>
    public void Restart() => (wallOrigin, origin) = (Stopwatch.GetTimestamp(), Now);

    /// <summary>Waits for the next TTI and runs it, or returns without it on <see cref="Wake"/>.</summary>
    public override void Step()
    {
        if (!IsRunningInRealtime || WaitFor(Peek()))
        {
            var next = ScheduleQ.Dequeue();
            Now = next.PrimaryPriority;
            next.Event.Process();
        }
    }

    /// <summary>Waits for <see cref="Wake"/>.</summary>
    public void Idle() => woken.WaitOne();

    /// <summary>Any thread may call it.</summary>
    public void Wake() => woken.Set();

    public void Dispose() => woken.Dispose();

    // .NET's own waits count whole milliseconds, and a TTI may be an eighth of one.
    [DllImport("libc", EntryPoint = "usleep")]
    private static extern int SleepMicroseconds(uint microseconds);

    private IEnumerable<Event> Ttis(TimeSpan tti, Action runTti)
    {
        while (true)
        {
            yield return Timeout(tti);
            runTti();
            if (IsRunningInRealtime)
            {
                Lag.Add(-MsUntil(Now));
            }
        }
    }

    private double MsUntil(DateTime time) =>
        ((time - origin).TotalMilliseconds / RealtimeScale!.Value) - Stopwatch.GetElapsedTime(wallOrigin).TotalMilliseconds;

    private bool WaitFor(DateTime time)
    {
        // Windows wakes a sleeper on a tick of 15.6 ms, so there the last stretch is spent yielding.
        var timerMs = OperatingSystem.IsWindows() ? 16 : 1;
        while (MsUntil(time) is > 0 and var leftMs)
        {
            if (leftMs >= timerMs + 1)
            {
                if (woken.WaitOne((int)leftMs - timerMs))
                {
                    return false;
                }
            }
            else if (OperatingSystem.IsWindows())
            {
                Thread.Yield();
            }
            else
            {
                _ = SleepMicroseconds((uint)Math.Ceiling(1000 * leftMs));
            }
        }

        return true;
    }
}
