using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace D2DEmu.Studies;

/// <summary>
/// Writes the rows of every replication on a thread of its own. It is short, so a slow disk slows the run and fills no memory.
/// </summary>
internal sealed class TraceQueue : IDisposable
{
    private const int Batches = 16, CommitEveryMs = 50, CommitEveryBytes = 8 << 20;

    private readonly BlockingCollection<(List<RowBuffer> Rows, TaskCompletionSource? Committed)> waiting = new(Batches);
    private readonly TraceAppender appender;
    private readonly Thread thread;
    private readonly string name;
    private volatile string? failure;

    /// <param name="appender">Is disposed with the queue.</param>
    /// <param name="name">The trace as the user called it.</param>
    public TraceQueue(TraceAppender appender, string name)
    {
        (this.appender, this.name) = (appender, name);
        thread = new Thread(Work) { IsBackground = true, Name = "trace" };
        thread.Start();
    }

    /// <summary>Why nothing more is written; null while all is well.</summary>
    public string? Failure => failure;

    public static IOException Explain(Exception error, string name) => error is not SqliteException sqlite
        ? WriteFailure.Of(name, error)
        : new IOException($"cannot write {name}: " + sqlite.SqliteErrorCode switch
        {
            raw.SQLITE_FULL => "no space left on device.",
            raw.SQLITE_IOERR => "the disk failed, or a quota or a limit on file size is reached.",
            raw.SQLITE_BUSY => "another program keeps it locked.",
            _ => $"{raw.sqlite3_errstr(sqlite.SqliteErrorCode).utf8_to_string()}.",
        }, error);

    public void Add(RowBatch batch) => waiting.Add((batch.Take(), null));

    /// <summary>Returns once the rows are in the file, or writing has failed.</summary>
    public void Commit(RowBatch batch)
    {
        var committed = new TaskCompletionSource();
        waiting.Add((batch.Take(), committed));
        committed.Task.Wait();
    }

    public void Fail(Exception error) => failure ??= Explain(error, name).Message;

    public void Dispose()
    {
        waiting.CompleteAdding();
        thread.Join();
        waiting.Dispose();
        appender.Dispose();
    }

    private void Work()
    {
        var sinceCommit = Stopwatch.StartNew();
        while (!waiting.IsCompleted)
        {
            var idle = appender.PendingBytes == 0 || failure is not null;
            var came =
                waiting.TryTake(out var next, idle ? Timeout.Infinite : (int)Math.Max(0, CommitEveryMs - sinceCommit.ElapsedMilliseconds));
            Attempt(() => appender.Add(next.Rows ?? []));
            if (!came || next.Committed is not null || appender.PendingBytes >= CommitEveryBytes
                || sinceCommit.ElapsedMilliseconds >= CommitEveryMs)
            {
                Attempt(appender.Commit);
                sinceCommit.Restart();
            }

            next.Committed?.SetResult();
        }

        Attempt(appender.Commit);
        Attempt(appender.Finish);
    }

    private void Attempt(Action write)
    {
        try
        {
            if (failure is null)
            {
                write();
            }
        }
        catch (Exception error) when (error is SqliteException or OutOfMemoryException)
        {
            Fail(error);
        }
    }
}
