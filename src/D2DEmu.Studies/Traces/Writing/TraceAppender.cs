using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace D2DEmu.Studies;

/// <summary>Appends rows to the tables of a trace. After any exception it is good only for disposing.</summary>
/// <remarks>
/// A growing trace has SQLite's write-ahead log, with which it can be read after a kill without being repaired first. A finished trace
/// has none, so that it is one file, which opens in a read-only folder.
/// </remarks>
internal sealed class TraceAppender : IDisposable
{
    private const int RowsPerInsert = 32, BusyTimeoutMs = 600_000;

    private readonly Dictionary<(string Table, int Rows), sqlite3_stmt> inserts = [];
    private readonly SqliteConnection connection;
    private readonly string path;

    public TraceAppender(string path)
    {
        this.path = path;
        connection = SqliteLibrary.Connection(path, SqliteOpenMode.ReadWrite);
        connection.Open();
        raw.sqlite3_busy_timeout(connection.Handle, BusyTimeoutMs);

        // The system's cache outlives a killed process, so nothing is forced to the disk. Each commit goes on from the log to the trace.
        Execute("PRAGMA synchronous = OFF; PRAGMA wal_autocheckpoint = 1");
    }

    /// <summary>What has been added since the last commit.</summary>
    public long PendingBytes { get; private set; }

    private bool InTransaction => raw.sqlite3_get_autocommit(connection.Handle) == 0;

    /// <summary>Removes the files that SQLite kept beside a replaced database, which it would take for parts of the new one.</summary>
    public static void RemoveJournals(string path)
    {
        foreach (var journal in ((string[])["-journal", "-wal", "-shm"]).Select(ending => path + ending).Where(File.Exists))
        {
            File.Delete(journal);
        }
    }

    public void Execute(string sql) => Check(raw.sqlite3_exec(connection.Handle, sql));

    public void Add(List<RowBuffer> batch)
    {
        PendingBytes += batch.Sum(rows => (long)rows.Bytes);
        batch.ForEach(Insert);
    }

    public void Commit()
    {
        Execute(InTransaction ? "COMMIT" : "");
        PendingBytes = 0;
    }

    /// <summary>Ends the write-ahead log, after the last commit.</summary>
    public void Finish()
    {
        raw.sqlite3_busy_timeout(connection.Handle, 0);
        if (raw.sqlite3_exec(connection.Handle, "PRAGMA journal_mode = MEMORY") != raw.SQLITE_BUSY)
        {
            return;
        }

        // SQLite keeps the log while another program has the trace open, so a copy without a log takes the trace's place.
        var draft = TemporaryFiles.NewIn(Path.GetDirectoryName(path)!);
        try
        {
            using (File.OpenHandle(draft, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.ReadWrite))
            {
                using var copy = new TraceAppender(draft);
                connection.BackupDatabase(copy.connection);
                copy.Execute("SELECT count(*) FROM meta; PRAGMA journal_mode = MEMORY");
            }

            File.Move(draft, path, overwrite: true);
            RemoveJournals(path);
        }
        catch (Exception error) when (error is SqliteException || WriteFailure.Is(error))
        {
            // The trace is whole all the same, together with its log.
            File.Delete(draft);
        }
    }

    public void Dispose()
    {
        foreach (var insert in inserts.Values)
        {
            insert.Dispose();
        }

        connection.Dispose();
    }

    // Binding by position, many rows to a statement, is several times quicker than SqliteCommand's binding by name.
    private void Insert(RowBuffer buffer)
    {
        Execute(InTransaction ? "" : "BEGIN");
        var cells = buffer.Cells;
        var others = buffer.Others;
        var width = buffer.Table.Columns.Length;
        for (var cell = 0; cell < cells.Length;)
        {
            var rows = cells.Length - cell >= RowsPerInsert * width ? RowsPerInsert : 1;
            var insert = Statement(buffer.Table, rows);
            for (var place = 1; place <= rows * width; place++, cell++)
            {
                if (others is [var other, ..] && other.Cell == cell)
                {
                    Check(other.Value is string text
                        ? raw.sqlite3_bind_text(insert, place, text)
                        : raw.sqlite3_bind_blob(insert, place, (byte[])other.Value));
                    others = others[1..];
                }
                else
                {
                    raw.sqlite3_bind_double(insert, place, cells[cell]);
                }
            }

            Check(raw.sqlite3_step(insert));
            raw.sqlite3_reset(insert);
        }
    }

    private sqlite3_stmt Statement(TraceTable table, int rows)
    {
        if (!inserts.TryGetValue((table.Name, rows), out var insert))
        {
            var row = $"({string.Join(',', Enumerable.Repeat("?", table.Columns.Length))})";
            var sql = $"INSERT OR FAIL INTO {table.Name} ({string.Join(',', table.Columns)}) "
                + $"VALUES {string.Join(',', Enumerable.Repeat(row, rows))}";
            Check(raw.sqlite3_prepare_v2(connection.Handle, sql, out insert));
            inserts[(table.Name, rows)] = insert;
        }

        return insert;
    }

    private void Check(int code) => SqliteException.ThrowExceptionForRC(code, connection.Handle);
}
