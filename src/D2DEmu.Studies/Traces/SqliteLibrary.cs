using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace D2DEmu.Studies;

/// <summary>Finds a native SQLite. The one that ships with d2demu needs glibc 2.34, so an older Linux uses its own.</summary>
internal static class SqliteLibrary
{
    /// <summary>That of RHEL 8, numbered as SQLite does.</summary>
    private const int OldestVersion = 3_026_000;

    private const string ShippedName = "e_sqlite3", SystemName = "libsqlite3.so.0";

    private static readonly Lazy<int> Loaded = new(Load);

    /// <summary>Whether <c>quick_check</c> takes the name of a table.</summary>
    public static bool ChecksSingleTables => Loaded.Value >= 3_033_000;

    /// <summary>A connection that is yet to be opened.</summary>
    /// <exception cref="IOException">This system has no SQLite that will do.</exception>
    public static SqliteConnection Connection(string source, SqliteOpenMode mode) => Loaded.Value >= OldestVersion
        ? new(new SqliteConnectionStringBuilder { DataSource = source, Mode = mode, Pooling = false }.ConnectionString)
        : throw new IOException("traces need SQLite, and the one that comes with d2demu cannot be loaded. On Linux it needs glibc 2.34. "
            + $"In its place, install {SystemName} of version 3.26 or later (sqlite-libs, libsqlite3-0, or conda's libsqlite), "
            + "or name its folder in LD_LIBRARY_PATH.");

    private static int Load()
    {
        var provider = typeof(SQLite3Provider_e_sqlite3).Assembly;
        if (!NativeLibrary.TryLoad(ShippedName, provider, null, out var library) && !NativeLibrary.TryLoad(SystemName, out library))
        {
            return 0;
        }

        NativeLibrary.SetDllImportResolver(provider, (name, _, _) => name == ShippedName ? library : 0);
        Batteries_V2.Init();
        return raw.sqlite3_libversion_number();
    }
}
