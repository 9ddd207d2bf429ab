using System.Text.RegularExpressions;

namespace D2DEmu.Files;

/// <summary>The steps that gain and delay logs share.</summary>
internal static partial class LogTable
{
    /// <summary>The headers of columns that tell one link's rows from another's.</summary>
    public static ColumnRole Link { get; } = new("link",
    [
        .. "imsi imei ue link device node user uid phone src dst destination host".Split(' ')
            .SelectMany(word => new[] { word, word + "id", word + "name" }),
        "txid", "rxid",
    ], []);

    public static Table Open(TextInput text, LogSource log, LogKind kind, TableOptions options, Remarks remarks) => new(text,
        TableLayout.Of(text, options, [log.Get(LogSource.Column), options.TimeColumn]) ?? throw Unrecognised.Log(text, kind), options, remarks);

    /// <summary>The column that the log names, or that has a known header, or the only one there is.</summary>
    public static NumberColumn Values(Table table, ColumnRole role, LogSource log)
    {
        var given = log.Get(LogSource.Column);
        var found = role.Find(table, given, LogSource.Column) ?? (role == ColumnRole.Gain ? ColumnRole.Loss.Find(table, null, LogSource.Column) : null);
        if (found is null && table.Layout.Header is [var lone] && ColumnRole.Time.Lists(lone) && table.FirstNumbers(0) is var numbers
            && numbers.Count != 1 && numbers.SequenceEqual(numbers.Order()) && !table.Options.Legacy)
        {
            throw table.HeaderError($"the log has no column of values, only {table.Quoted(0)}. "
                + $"If that holds the {role.Name}, set {TableOptions.Name(LogSource.Column)} to say so.");
        }

        var index = found ?? (table.Layout.Header.Length == 1 ? 0 : throw role.Missing(table, LogSource.Column));
        if (found is null && table.Layout.HeaderLine > 0)
        {
            table.Remarks.Warn($"its only column, {table.Quoted(0)}, is taken as the {role.Name}. "
                + $"If that is right, set {TableOptions.Name(LogSource.Column)} to say so.");
        }
        else if (found is not null && given is null && !ColumnRole.Loss.Lists(table.Layout.Header[index]))
        {
            role.DoubtUnlessKnown(table, index, LogSource.Column);
        }

        table.Remarks.Columns[role.Name] = table.Layout.Header[index];
        return new NumberColumn(table, index);
    }

    /// <summary>Refuses a log in which the rows of several links take turns.</summary>
    public static void RequireOneLink(Table table, RowSample sample)
    {
        foreach (var turns in table.Options.Legacy ? [] : sample.ColumnsThatTakeTurns())
        {
            // A measured quantity such as RSRQ also goes with the values, but comes round in no fixed order.
            var header = table.Layout.Header[turns.Column];
            var named = Link.Lists(header) || (Label().IsMatch(ColumnRole.KeyOf(header)) && (turns.AreRegular || turns.ExplainRepeats));
            var apart = turns.Mostly(back => back.IsCloser)
                && (turns.ExplainRepeats || (turns.AreRegular && turns.Returns.Exists(back => back.OwnStep > 0)));
            if (named || apart)
            {
                throw table.HeaderError($"the rows take turns by {table.Quoted(turns.Column)}, as if from several links. "
                    + $"{table.Options.PickRows(header, turns.Values[0])}, or to a list of all its values if they are one link.");
            }
        }

        WarnOfSeveralLinks(table, sample);
    }

    /// <summary>Links that follow one another may be meant as one, and so may the delays of several hosts.</summary>
    public static void WarnOfSeveralLinks(Table table, RowSample sample)
    {
        foreach (var (cell, column) in sample.Unused.Index().Where(unused => Link.Lists(table.Layout.Header[unused.Item])))
        {
            if (sample.Series.SelectMany(rows => rows).Select(row => row.Cells[cell]).Where(value => value != "").Distinct().ToList()
                is [var first, _, ..] and { Count: <= 64 })
            {
                WarnOfSeveralLinks(table, column, first);
            }
        }
    }

    public static void WarnOfSeveralLinks(Table table, int column, string example) =>
        table.Remarks.Warn($"{table.Quoted(column)} has several values, and all are read as one link. "
            + $"{table.Options.PickRows(table.Layout.Header[column], example)} to read one.");

    public static void RequireRoom(Table table, int values)
    {
        if (values > ImportLimits.Rows)
        {
            throw table.Error($"a log may hold {ImportLimits.Rows} values.");
        }
    }

    // Frames, slots and HARQ processes come round too, within one link.
    [GeneratedRegex("^(cc|pci|cell|rnti|earfcn|mac|antenna|channel|beam|name|tx|rx|source|target"
        + "|(?!.*(frame|slot|seq|sample|msg|harq|proc|packet|valid)).*id)$")]
    private static partial Regex Label();
}
