using System.Buffers.Binary;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace D2DEmu.Studies;

/// <summary>
/// A trace's SQLite file, opened for reading only and trusted in nothing. None of the SQL that it holds is ever run, and whatever
/// is wrong with it becomes a <see cref="BadInputException"/>. Any thread may query it.
/// </summary>
internal sealed class TraceDatabase : IDisposable
{
    private const int HeaderBytes = 100, WriteVersionAt = 18, UserVersionAt = 60, ApplicationIdAt = 68;

    private readonly Dictionary<string, List<string>> columns = [];
    private readonly Dictionary<string, SortedDictionary<long, (long First, long Last)>> extents = [];
    private readonly SqliteConnection connection;
    private readonly string upgrades = "";

    public TraceDatabase(string path, string name)
    {
        Origin = new Origin(name);
        var header = ReadHeader(path);

        // Unless it is told not to, even a reader makes a write-ahead log where one is missing, and obeys one that another file left.
        var hasFittingLog = header[WriteVersionAt] != 1 == File.Exists(RealPath.Of(path) + "-wal");
        var escaped = string.Join('/', path.Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString));
        var source = hasFittingLog ? path : $"file://{(escaped[0] == '/' ? "" : "/")}{escaped}?immutable=1";
        connection = SqliteLibrary.Connection(source, SqliteOpenMode.ReadOnly);
        try
        {
            Open();

            // Every SELECT sees today's columns. Those that are younger than the file come after its own, and are NULL.
            var older = TraceSchema.Tables.Where(table => Lacking(table).Any()).Select(table => $"{table.Name} AS "
                + $"(SELECT *, NULL AS {string.Join(", NULL AS ", Lacking(table))}, rowid AS rowid FROM main.{table.Name})").ToList();
            upgrades = older.Count == 0 ? "" : $"WITH {string.Join(", ", older)} ";
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    public Origin Origin { get; }

    /// <summary>Whether a file begins as every SQLite database does.</summary>
    public static bool IsSqlite(ReadOnlySpan<byte> start) => start.StartsWith("SQLite format 3\0"u8);

    public BadInputException Damaged(string how) => Origin.Error($"this trace is damaged: {how.TrimEnd('.')}.");

    /// <summary>The columns that a table has in this file, which may be older or newer than this program.</summary>
    public IReadOnlyList<string> ColumnsOf(TraceTable table) => columns[table.Name];

    public IEnumerable<string> Lacking(TraceTable table) => table.Columns.Except(ColumnsOf(table), StringComparer.OrdinalIgnoreCase);

    /// <summary>The names of a query's columns.</summary>
    public string[] ColumnsOf(string sql)
    {
        using var statement = Prepare(sql);
        var row = new TraceRow(statement, this);
        return [.. Enumerable.Range(0, row.Count).Select(row.NameOf)];
    }

    /// <summary>Each row is valid until the next.</summary>
    public IEnumerable<TraceRow> Query(string sql, params object[] values)
    {
        using var statement = Prepare(sql);
        for (var i = 0; i < values.Length; i++)
        {
            Check(values[i] switch
            {
                string text => raw.sqlite3_bind_text(statement, i + 1, text),
                double number => raw.sqlite3_bind_double(statement, i + 1, number),
                var whole => raw.sqlite3_bind_int64(statement, i + 1, Convert.ToInt64(whole, null)),
            });
        }

        var row = new TraceRow(statement, this);
        while (Check(raw.sqlite3_step(statement)) == raw.SQLITE_ROW)
        {
            yield return row;
        }
    }

    /// <summary>The values that a table's first column has, with the first and last row of each. It stands in for an index.</summary>
    public SortedDictionary<long, (long First, long Last)> ExtentsOf(TraceTable table)
    {
        lock (extents)
        {
            if (!extents.TryGetValue(table.Name, out var found))
            {
                found = [];
                foreach (var row in Query($"SELECT {table.Columns[0]}, min(rowid), max(rowid) FROM {table.Name} GROUP BY 1"))
                {
                    found[row.Whole(0)] = (row.Whole(1), row.Whole(2));
                }

                extents[table.Name] = found;
            }

            return found;
        }
    }

    /// <summary>The rows whose first column, such as the replication, has this value, in the order written.</summary>
    public IEnumerable<TraceRow> RowsOf(TraceTable table, long key, string select, string where = "1", params object[] values) =>
        ExtentsOf(table).TryGetValue(key, out var extent)
            ? Query(
                $"SELECT {select} FROM {table.Name} WHERE rowid BETWEEN ? AND ? AND {table.Columns[0]} = ? AND ({where}) ORDER BY rowid",
                [extent.First, extent.Last, key, .. values])
            : [];

    /// <summary>Reads every page of our tables, and throws if one is not as SQLite left it.</summary>
    public void CheckPages()
    {
        // An older SQLite checks the whole file, whichever table it is asked about.
        foreach (var table in SqliteLibrary.ChecksSingleTables ? TraceSchema.Tables : [TraceSchema.Meta])
        {
            if (Query($"PRAGMA quick_check({table.Name})").Select(row => row.Text(0)).First() != "ok")
            {
                throw Damaged(SqliteLibrary.ChecksSingleTables ? $"its table {table.Name} is broken" : "a table is broken");
            }
        }
    }

    public void Dispose() => connection.Dispose();

    private byte[] ReadHeader(string path)
    {
        var header = new byte[HeaderBytes];
        int count;
        try
        {
            // A pipe has no length, and opening one could wait for ever.
            using var file = new FileInfo(path) is { Exists: true, Length: 0, LinkTarget: null } ? Stream.Null
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0);
            count = file.ReadAtLeast(header, HeaderBytes, throwOnEndOfStream: false);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw Origin.Error(fault is FileNotFoundException or DirectoryNotFoundException ? "there is no such file."
                : Directory.Exists(path) ? "this is a folder, not a trace."
                : fault is UnauthorizedAccessException ? "permission denied." : fault.Message);
        }

        var format = BinaryPrimitives.ReadInt32BigEndian(header.AsSpan(UserVersionAt));
        return !IsSqlite(header) ? throw Origin.Error(header switch
        {
            [0x1f, 0x8b, ..] => "this file is compressed. If it is a trace, unpack it first.",
            _ => $"this {(count == 0 ? "file is empty, and so " : "is ")}not a trace. `d2demu run SCENARIO --trace FILE` records one.",
        })
            : count < HeaderBytes ? throw Damaged("it is cut off")
            : BinaryPrimitives.ReadInt32BigEndian(header.AsSpan(ApplicationIdAt)) != TraceSchema.ApplicationId
                ? throw Origin.Error("this is an SQLite database, but not a trace of d2demu.")
            : format > TraceSchema.Format ? throw Newer(format)
            : format < 1 ? throw Damaged("it has no format number")
            : header;
    }

    public BadInputException Newer(long format) =>
        Origin.Error(
            $"this trace has format {format}, and d2demu {Product.Version} reads format {TraceSchema.Format}. Use a newer d2demu.");

    private void Open()
    {
        try
        {
            connection.Open();
        }
        catch (SqliteException)
        {
            throw Origin.Error("SQLite cannot open this file.");
        }

        var handle = connection.Handle;
        raw.sqlite3_busy_timeout(handle, 30_000);
        raw.sqlite3_limit(handle, raw.SQLITE_LIMIT_LENGTH, 2 * ScenarioFile.MaxCharacters);
        raw.sqlite3_db_config(handle, raw.SQLITE_DBCONFIG_ENABLE_VIEW, 0, out _);

        Check(raw.sqlite3_exec(handle, "PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON; PRAGMA ignore_check_constraints = ON"));
        var absent = TraceSchema.Tables
            .Where(table => table.IsOptional && !Query("SELECT 1 FROM sqlite_master WHERE name = ?", table.Name).Any()).ToList();

        // A temporary table is the connection's own, and leaves the file alone.
        absent.ForEach(table => Check(raw.sqlite3_exec(handle, $"CREATE TEMP TABLE {table.Name} ({table.Definition})")));
        Check(raw.sqlite3_exec(handle, "PRAGMA query_only = ON"));
        foreach (var table in TraceSchema.Tables)
        {
            var isPlain = absent.Contains(table)
                || Query("SELECT sql LIKE 'CREATE TABLE%' FROM sqlite_master WHERE type = 'table' AND name = ?", table.Name)
                .Select(row => row.Number(0)).ToList() is [1];

            // A generated column is SQL of the file's own.
            var found = isPlain
                ? Query($"PRAGMA table_xinfo({table.Name})").Select(row => (Name: row.Text(1), Hidden: row.Whole(6))).ToList()
                : [];
            columns[table.Name] = found.Count > 0
                && found.TrueForAll(column => column.Hidden == 0 && !column.Name.Equals("rowid", StringComparison.OrdinalIgnoreCase))
                ? found.ConvertAll(column => column.Name)
                : throw Damaged($"its table {table.Name} is missing or altered");
        }
    }

    private sqlite3_stmt Prepare(string sql)
    {
        Check(raw.sqlite3_prepare_v2(
            connection.Handle, sql.StartsWith("SELECT", StringComparison.Ordinal) ? upgrades + sql : sql, out var statement));
        return statement;
    }

    private int Check(int code) => (code & 0xff) switch
    {
        raw.SQLITE_OK or raw.SQLITE_ROW or raw.SQLITE_DONE => code,
        raw.SQLITE_BUSY => throw new IOException($"cannot read {Origin}: another program keeps it locked."),
        raw.SQLITE_FULL => throw new IOException($"cannot read {Origin}: there is no room for SQLite's temporary files."),
        raw.SQLITE_READONLY or raw.SQLITE_CANTOPEN => throw Origin.Error("a program was stopped while writing this trace. Copy it, with the "
            + "files whose names begin like its own, to a folder that you can write to, and open it there once with sqlite3."),
        raw.SQLITE_CORRUPT or raw.SQLITE_NOTADB => throw Damaged("it is cut off, or some of it is overwritten"),
        _ => throw Damaged(raw.sqlite3_errmsg(connection.Handle).utf8_to_string()),
    };
}
