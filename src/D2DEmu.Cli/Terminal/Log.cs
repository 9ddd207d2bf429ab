using System.Globalization;
using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace D2DEmu.Cli;

/// <summary>A command's log on standard error. Serilog is loaded with the first line, since most runs have none.</summary>
internal sealed class Log(TextWriter output, bool quiet, bool verbose)
{
    private readonly HashSet<string> warned = [];
    private Logger? logger;

    public ILogger Serilog => logger ??= new LoggerConfiguration()
        .MinimumLevel.Is(quiet ? LogEventLevel.Error : verbose ? LogEventLevel.Debug : LogEventLevel.Information)
        .WriteTo.Sink(new Lines(output))
        .CreateLogger();

    public void Error(string text) => Serilog.Error("{Text:l}", text);

    /// <summary>Each warning shows once, however often it is raised.</summary>
    public void Warn(params IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            lock (warned)
            {
                if (!quiet && warned.Add(warning))
                {
                    Write(LogEventLevel.Warning, warning);
                }
            }
        }
    }

    public void Inform(string text)
    {
        if (!quiet)
        {
            Write(LogEventLevel.Information, text);
        }
    }

    /// <summary>Shown under <c>--verbose</c> only.</summary>
    public void Detail(string text)
    {
        if (verbose && !quiet)
        {
            Write(LogEventLevel.Debug, text);
        }
    }

    private void Write(LogEventLevel level, string text) => Serilog.Write(level, "{Text:l}", text);

    private sealed class Lines(TextWriter output) : ILogEventSink
    {
        public void Emit(LogEvent logEvent)
        {
            var prefix = logEvent.Level switch
            {
                LogEventLevel.Warning => "warning: ",
                LogEventLevel.Debug => logEvent.Timestamp.ToString("HH:mm:ss.fff ", CultureInfo.InvariantCulture),
                _ => "",
            };
            output.Write($"{prefix}{Terminal.Harmless(logEvent.RenderMessage(CultureInfo.InvariantCulture))}\n");
        }
    }
}
