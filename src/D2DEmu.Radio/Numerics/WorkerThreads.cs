using System.Runtime.ExceptionServices;

namespace D2DEmu.Radio;

/// <summary>
/// The threads of one replication. A large network's work is cut into pieces that write nothing in common, and the cuts do not
/// depend on the number of threads, so no result does either.
/// </summary>
internal sealed class WorkerThreads
{
    private readonly ParallelOptions options = new() { MaxDegreeOfParallelism = 1 };

    public int Threads
    {
        get => options.MaxDegreeOfParallelism;
        set => options.MaxDegreeOfParallelism = Math.Max(1, value);
    }

    /// <summary>Does pieces 0 … count − 1, and returns when all are done.</summary>
    public void Each(int count, Action<int> piece)
    {
        if (Threads == 1 || count < 2)
        {
            for (var i = 0; i < count; i++)
            {
                piece(i);
            }

            return;
        }

        try
        {
            Parallel.For(0, count, options, piece);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }

    /// <summary>Does items 0 … count − 1 in stretches of a given length, each from its first item up to but without its end.</summary>
    public void InStretches(int count, int length, Action<int, int> stretch)
    {
        if (Threads == 1 || count <= length)
        {
            stretch(0, count);
        }
        else
        {
            Share(count, length, stretch);
        }
    }

    // Apart, so that a small network makes no closure.
    private void Share(int count, int length, Action<int, int> stretch) =>
        Each((count + length - 1) / length, i => stretch(i * length, Math.Min(count, (i + 1) * length)));
}
