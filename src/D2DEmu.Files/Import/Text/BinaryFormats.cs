namespace D2DEmu.Files;

/// <summary>Files that are no text, told by their first bytes.</summary>
internal static class BinaryFormats
{
    /// <summary>What the file is, and how to get one that can be read; null if it is none of these.</summary>
    public static string? Refusal(ReadOnlySpan<byte> start) => start switch
    {
        [0x50, 0x41, 0x52, 0x31, < 0x20, ..] => "this is a Parquet file. Save it as CSV, for one with "
            + "pandas.read_parquet(FILE).to_csv(\"out.csv\", index=False). SUMO writes CSV if its output's name ends in .csv.",
        [0x50, 0x4b, 3, 4, ..] when Holds(start, "xl/"u8) || Holds(start, "[Content_Types].xml"u8) || Holds(start, "docProps/"u8) =>
            "this is an Excel workbook (.xlsx), or another Office file. Save the sheet as CSV, with File > Save As > CSV UTF-8.",
        [0xd0, 0xcf, 0x11, 0xe0, ..] => "this is an Excel workbook (.xls), or another Office file. Save the sheet as CSV, with File > Save As.",
        [0x50, 0x4b, 3, 4, ..] when Holds(start, "opendocument"u8) =>
            "this is an OpenDocument workbook (.ods). Save the sheet as CSV, with File > Save As.",
        [0x50, 0x4b, 3, 4, ..] when Holds(start, ".kml"u8) => "this is a KMZ file, which is a zip archive. Unpack it, and give its KML file.",
        [0x50, 0x4b, 3, 4, ..] => "this is a zip archive. Unpack it, or if it is a workbook, save it as CSV.",
        [0x42, 0x5a, 0x68, _, 0x31, 0x41, ..] or [0xfd, 0x37, 0x7a, 0x58, ..] or [0x28, 0xb5, 0x2f, 0xfd, ..] =>
            "only gzip compression is read. Unpack the file first.",
        [0xd4, 0xc3, 0xb2, 0xa1, ..] or [0x4d, 0x3c, 0xb2, 0xa1, ..] or [0xa1, 0xb2, 0xc3, 0xd4, ..] or [0xa1, 0xb2, 0x3c, 0x4d, ..]
            or [0x0a, 0x0d, 0x0d, 0x0a, _, _, _, _, 0x4d or 0x1a, 0x3c or 0x2b, ..] =>
            $"this is a packet capture (.pcap or .pcapng). Export it as a packet log: {TsharkExports.Command}",
        [12 or 14, _, _, _, _, _, _, _, 0x2e, 0x46, 0x49, 0x54, ..] => "this is a FIT file. Export it as GPX or CSV.",
        _ when start.StartsWith("ARROW1\0"u8) => "this is an Arrow or Feather file. Save it as CSV.",
        _ when start.StartsWith("SQLite format 3\0"u8) => "this is an SQLite database. Export the table as CSV.",
        _ when start.StartsWith("MATLAB "u8) && Holds(start, "MAT-file"u8) => "this is a MATLAB file. Save the table as CSV, with writetable.",
        [0x89, 0x48, 0x44, 0x46, ..] => "this is an HDF5 file. Save the table as CSV.",
        _ when start.StartsWith("%PDF-"u8) => "this is a PDF document.",
        _ => null,
    };

    private static bool Holds(ReadOnlySpan<byte> bytes, ReadOnlySpan<byte> part) => bytes.IndexOf(part) >= 0;
}
