using System.Text;

namespace D2DEmu.Cli;

/// <summary>All that a command sees of its process, so that tests can run commands side by side in theirs.</summary>
/// <param name="Out">For results. It is buffered: flush it where somebody waits for a line.</param>
/// <param name="Error">For logs and progress.</param>
/// <param name="OpenInput">Opens standard input, which most commands never need.</param>
/// <param name="Folder">The absolute working folder.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, Func<TextReader> OpenInput, string Folder)
{
    /// <summary>Whether <see cref="Error"/> is a screen that can redraw a line.</summary>
    public bool ShowsProgress { get; init; }

    /// <summary>Whether a person types the input and watches the output.</summary>
    public bool IsInteractive { get; init; }

    /// <summary>If set, this gets the warnings as data, and <see cref="Error"/> does not get them.</summary>
    public Action<Warning>? TakeWarning { get; init; }

    /// <summary>Whether the output folder is deleted after the command, as for a call from Python without <c>out</c>.</summary>
    public bool DiscardsResults { get; init; }

    /// <summary>The Python functions that take the place of the scheme, if any.</summary>
    public PolicyPipe? Policies { get; init; }

    public static Terminal OfProcess()
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
        {
            Console.OutputEncoding = utf8;
        }

        var output = new StreamWriter(new StandardOutput(), utf8, 1 << 14) { NewLine = "\n" };
        var error = new StandardError { NewLine = "\n" };
        var canDraw = Environment.GetEnvironmentVariable("TERM") != "dumb";
        return new Terminal(output, TextWriter.Synchronized(error), OpenStandardInput, Environment.CurrentDirectory)
        {
            ShowsProgress = canDraw && !Console.IsErrorRedirected,
            IsInteractive = canDraw && !Console.IsInputRedirected && !Console.IsOutputRedirected,
        };
    }

    /// <summary>Shows control characters and direction overrides as escapes, so that text from a file cannot steer the screen.</summary>
    public static string Harmless(string text) => Printable.Of(text);

    public string PathOf(string name) => Path.GetFullPath(name, Folder);

    // A file of commands that Windows saved may be in UTF-16 or its Western code page.
    private static TextReader OpenStandardInput() => Posix.WasClosed(Posix.StandardInput) ? TextReader.Null
        : Console.IsInputRedirected ? new StreamReader(
            Console.OpenStandardInput(), Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new WesternFallback()))
        : Console.In;
}
