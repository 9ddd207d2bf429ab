using System.Diagnostics;

namespace D2DEmu.Cli;

/// <summary>One line on standard error that shows how far the work is, and is wiped when it ends. Any thread may report.</summary>
internal sealed class ProgressBar(TextWriter screen, string label) : IProgress<double>, IDisposable
{
    private const int Width = 30;
    private const double RedrawS = 0.1;

    private readonly Stopwatch watch = Stopwatch.StartNew();
    private readonly Lock drawing = new();
    private double drawnAtS;
    private int drawnLength;

    /// <summary>Takes the share done, from 0 to 1.</summary>
    public void Report(double value)
    {
        lock (drawing)
        {
            var elapsedS = watch.Elapsed.TotalSeconds;
            if (!watch.IsRunning || elapsedS - drawnAtS < RedrawS)
            {
                return;
            }

            var share = Math.Clamp(value, 0, 1);
            var filled = (int)(share * Width);
            var left = elapsedS > 1 && share > 0 ? $"  {Duration(elapsedS * (1 - share) / share)} left" : "";
            var line = $"{label} {new string('█', filled)}{new string('░', Width - filled)} {(int)(100 * share),3}%{left}";
            screen.Write($"\r{line.PadRight(drawnLength)}");
            (drawnAtS, drawnLength) = (elapsedS, line.Length);
        }
    }

    public void Dispose()
    {
        lock (drawing)
        {
            watch.Stop();
            Wipe();
        }
    }

    /// <summary>Makes room for a line of the log. The next report draws the bar again.</summary>
    public void Wipe()
    {
        lock (drawing)
        {
            if (drawnLength > 0)
            {
                // Two more for the "^C" that a terminal echoes.
                screen.Write($"\r{new string(' ', drawnLength + 2)}\r");
                drawnLength = 0;
            }
        }
    }

    private static string Duration(double seconds) =>
        seconds < 90 ? $"{Math.Ceiling(seconds)} s"
        : seconds < 5400 ? $"{Math.Round(seconds / 60)} min"
        : $"{Math.Round(seconds / 3600, 1)} h";
}
