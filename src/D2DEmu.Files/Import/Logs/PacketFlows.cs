using System.Text.RegularExpressions;

namespace D2DEmu.Files;

/// <summary>Warns of a packet log with several flows. Both directions of a call may still be meant as one link's load.</summary>
internal sealed partial class PacketFlows(Table table, params int[] used)
{
    private const int MostValues = 256;

    /// <summary>The destination comes first and ports last, as the advice goes by the first column with several values.</summary>
    private readonly (int Column, Dictionary<string, long> Packets)[] columns =
    [
        .. from column in table.Columns.Except(used).Except(table.FilteredColumns)
           let key = ColumnRole.KeyOf(table.Layout.Header[column])
           where LogTable.Link.Lists(key) || Flow().IsMatch(key)
           orderby key.EndsWith("port", StringComparison.Ordinal), !Destination().IsMatch(key)
           select (column, new Dictionary<string, long>()),
    ];

    /// <summary>Counts the current row.</summary>
    public void See()
    {
        foreach (var (column, packets) in columns)
        {
            var byCell = packets.GetAlternateLookup<ReadOnlySpan<char>>();
            if (table[column] is { IsEmpty: false } cell && (byCell.TryGetValue(cell, out var count) || packets.Count < MostValues))
            {
                byCell[cell] = count + 1;
            }
        }
    }

    public void Finish()
    {
        foreach (var (column, packets) in columns.Where(flow => flow.Packets.Count > 1).Take(1))
        {
            LogTable.WarnOfSeveralLinks(table, column, packets.MaxBy(flow => flow.Value).Key);
        }
    }

    [GeneratedRegex("^((wscol(def)?|ip|ipv6|eth|tcp|udp)?(src|dst|source|dest|destination|quelle|ziel)(ip|addr|address|host|mac|port)?"
        + "|wlan[sdtr]a|dir|direction|sender|receiver|from|to|flow|flowid|(tcp|udp)?stream|rtpssrc)$")]
    private static partial Regex Flow();

    [GeneratedRegex("dst|dest|ziel")]
    private static partial Regex Destination();
}
