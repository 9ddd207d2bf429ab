using System.Globalization;
using System.Text;

namespace D2DEmu.Files;

/// <summary>Tells a file's encoding from its first bytes.</summary>
internal static class TextEncodings
{
    /// <summary>Null stands for UTF-8, or Windows-1252 wherever the bytes are not UTF-8.</summary>
    public static Encoding? Of(ReadOnlySpan<byte> start, string? given, TextFile file) => start switch
    {
        [0xef, 0xbb, 0xbf, ..] => null,
        [0xff, 0xfe, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xfe, 0xff, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xff, 0xfe, ..] => Encoding.Unicode,
        [0xfe, 0xff, ..] => Encoding.BigEndianUnicode,
        _ when given is not null => Named(given) ?? throw file.Error(0, $"unknown encoding \"{given}\". Try a name like \"windows-1250\"."),
        _ when MostlyZero(start, 1) => Encoding.Unicode,
        _ when MostlyZero(start, 0) => Encoding.BigEndianUnicode,
        _ => start.StartsWith("<?xml"u8) ? Declared(Encoding.Latin1.GetString(start)) : null,
    };

    private static bool MostlyZero(ReadOnlySpan<byte> bytes, int parity)
    {
        var surplus = 0;
        for (var i = 0; i < bytes.Length; i++)
        {
            surplus += bytes[i] != 0 ? 0 : i % 2 == parity ? 1 : -1;
        }

        return surplus > bytes.Length / 4;
    }

    // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
    private static Encoding? Declared(string start)
    {
        var words = start.Split('>')[0].Split(['"', '\'', '=', ' '], StringSplitOptions.RemoveEmptyEntries);
        var name = words.SkipWhile(word => word != "encoding").ElementAtOrDefault(1);
        return name is null || name.StartsWith("utf", StringComparison.OrdinalIgnoreCase) ? null : Named(name);
    }

    private static Encoding? Named(string name)
    {
        try
        {
            var isPage = int.TryParse(name.AsSpan().TrimStart("cpCP"), CultureInfo.InvariantCulture, out var page);
            var legacy = CodePagesEncodingProvider.Instance;
            return (isPage ? legacy.GetEncoding(page) : legacy.GetEncoding(name)) ?? Encoding.GetEncoding(name);
        }
        catch (Exception fault) when (fault is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }
}
