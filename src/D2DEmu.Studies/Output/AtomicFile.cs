using System.Text;

namespace D2DEmu.Studies;

/// <summary>A file written under a temporary name, which takes its real name only once it is whole.</summary>
internal sealed class AtomicFile : IDisposable
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    private readonly string temporary;

    private AtomicFile(string path)
    {
        Path = System.IO.Path.GetFullPath(path);
        temporary = TemporaryFiles.NewIn(System.IO.Path.GetDirectoryName(Path)!);
    }

    public string Path { get; }

    public static void Write(string path, string text) => Write(path, writer => writer.Write(text));

    public static void Write(string path, Action<TextWriter> write)
    {
        using var file = Stage(path, write);
        file.Commit();
    }

    /// <summary>Writes the contents, and leaves any file of that name alone until <see cref="Commit"/>.</summary>
    public static AtomicFile Stage(string path, Action<TextWriter> write) => StageBytes(path, stream =>
    {
        using var writer = new StreamWriter(stream, Utf8, 1 << 15) { NewLine = "\n" };
        write(writer);
    });

    /// <inheritdoc cref="Stage"/>
    public static AtomicFile StageBytes(string path, Action<Stream> write)
    {
        var file = new AtomicFile(path);
        try
        {
            using (var stream = new FileStream(file.temporary, FileMode.CreateNew))
            {
                write(stream);
            }

            return file;
        }
        catch (Exception error)
        {
            file.Dispose();
            if (WriteFailure.Is(error))
            {
                throw WriteFailure.Of(path, error);
            }

            throw;
        }
    }

    public void Commit()
    {
        try
        {
            File.Move(temporary, Path, overwrite: true);
        }
        catch (Exception error) when (WriteFailure.Is(error))
        {
            throw WriteFailure.Of(Path, error);
        }
    }

    public void Dispose()
    {
        if (File.Exists(temporary))
        {
            File.Delete(temporary);
        }
    }
}
