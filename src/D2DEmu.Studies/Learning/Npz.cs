using System.IO.Compression;
using System.Text;

namespace D2DEmu.Studies;

/// <summary>Writes NumPy's .npz: a ZIP archive with an .npy file for each array.</summary>
internal sealed class Npz(Stream file) : IDisposable
{
    public const string Float = "<f4", Double = "<f8", Int = "<i4", Bool = "|b1";

    private const int PrefixBytes = 10, Alignment = 64;

    private readonly ZipArchive archive = new(file, ZipArchiveMode.Create, leaveOpen: true);

    /// <summary>The stream that takes the array's bytes, the last axis changing fastest. Dispose of it before the next.</summary>
    public Stream Begin(string name, string type, IEnumerable<long> shape)
    {
        // Gains do not compress. A fixed date makes equal sets equal files.
        var entry = archive.CreateEntry($"{name}.npy", CompressionLevel.NoCompression);
        entry.LastWriteTime = new DateTimeOffset(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);
        var header = $"{{'descr': '{type}', 'fortran_order': False, 'shape': ({string.Concat(shape.Select(length => $"{length}, "))})}}";
        header = header.PadRight(((PrefixBytes + header.Length + Alignment) / Alignment * Alignment) - PrefixBytes - 1) + "\n";
        var stream = entry.Open();
        stream.Write([0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, (byte)(header.Length >> 8), .. Encoding.ASCII.GetBytes(header)]);
        return stream;
    }

    public void Add(string name, double value)
    {
        using var stream = Begin(name, Double, []);
        stream.Write(BitConverter.GetBytes(value));
    }

    public void Dispose() => archive.Dispose();
}
