using D2DEmu.Emulation;

namespace D2DEmu.Files;

/// <summary>The steps that gain and delay logs share.</summary>
internal static class LogTable
{
    public static Table Open(TextInput text, LogSource log, string expected) =>
        new(text, TableLayout.Of(text, [log.Get(LogSource.Column), log.Get(LogSource.Table.TimeColumn)])
            ?? throw text.File.Error(0, string.IsNullOrWhiteSpace(text.Head) ? "the file is empty." : $"this is not {expected}."));

    /// <summary>The column that the log names, or that looks right, or the only one there is.</summary>
    public static NumberColumn Values(Table table, ColumnRole role, LogSource log, TableOptions options, Remarks remarks)
    {
        var found = role.Find(table, log.Get(LogSource.Column), LogSource.Column);
        var index = found ?? (table.Layout.Header.Length == 1 ? 0 : throw role.Missing(table, LogSource.Column));
        if (found is null && table.Layout.HeaderLine > 0)
        {
            remarks.Warn($"its only column, {Numerals.Quote(table.Layout.Header[0])}, is taken as the {role.Name}. "
                + $"If that is right, set {TableOptions.Name(LogSource.Column)} to say so.");
        }

        remarks.Columns[role.Name] = table.Layout.Header[index];
        return new NumberColumn(table, index, options);
    }

    public static void RequireRoom(Table table, int values)
    {
        if (values > ImportLimits.Rows)
        {
            throw table.Error($"a log may hold {ImportLimits.Rows} values.");
        }
    }
}
