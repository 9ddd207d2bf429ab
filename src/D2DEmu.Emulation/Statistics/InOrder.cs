using System.Runtime.ExceptionServices;

namespace D2DEmu.Emulation.Statistics;

/// <summary>Does numbered pieces of work on several threads, and hands their results on in the order of the numbers.</summary>
internal static class InOrder
{
    /// <param name="threads">The calling thread is one of them.</param>
    /// <param name="newWorker">Makes what one thread does to each piece, so that it can keep things between pieces.</param>
    /// <param name="take">Gets each result, one at a time.</param>
    /// <param name="stop">Once cancelled, no further piece is begun. A worker that throws cancels it.</param>
    public static void Run<T>(int count, int threads, Func<Func<int, T>> newWorker, Action<T> take, CancellationTokenSource stop)
    {
        var (gate, waiting) = (new Lock(), new Dictionary<int, T>());
        var (begun, taken) = (-1, 0);
        ExceptionDispatchInfo? fault = null;
        var others = Enumerable.Range(1, Math.Clamp(threads, 1, Math.Max(1, count)) - 1)
            .Select(_ => new Thread(Work) { IsBackground = true }).ToList();
        others.ForEach(thread => thread.Start());
        Work();
        others.ForEach(thread => thread.Join());
        fault?.Throw();

        void Work()
        {
            try
            {
                var worker = newWorker();
                while (!stop.IsCancellationRequested && Interlocked.Increment(ref begun) is var piece && piece < count)
                {
                    var result = worker(piece);
                    lock (gate)
                    {
                        for (waiting[piece] = result; waiting.Remove(taken, out var next); taken++)
                        {
                            take(next);
                        }
                    }
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref fault, ExceptionDispatchInfo.Capture(error), null);
                stop.Cancel();
            }
        }
    }
}
