using System.Globalization;
using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace D2DEmu.Cli;

/// <summary>A command's log on standard error. Serilog is loaded with the first line, since most runs have none.</summary>
internal sealed class Log(TextWriter output, bool quiet, bool verbose)
{
    /// <summary>Names of properties that a line may have.</summary>
    public const string SimulatedTime = "sim_time_ms", Replication = "replication";

    private readonly HashSet<string> warned = [];
    private Logger? logger;
    private Action<LogEvent>? copy;
    private bool isCopied;

    public ILogger Serilog => logger ??= new LoggerConfiguration()
        .MinimumLevel.Debug()
        .Enrich.With(new Stamp(this))
        .WriteTo.Sink(new Sink(Show), quiet ? LogEventLevel.Error : verbose ? LogEventLevel.Debug : LogEventLevel.Information)
        .WriteTo.Sink(new Sink(line => copy?.Invoke(line)))
        .CreateLogger();

    /// <summary>While a single replication runs: its time, which every line then carries.</summary>
    public Func<double>? SimulatedMs { get; set; }

    /// <summary>While the live view has the screen: takes the lines that would go there, but for the details.</summary>
    public Action<string>? Diverted { get; set; }

    /// <inheritdoc cref="Terminal.TakeWarning"/>
    public Action<Warning>? TakeWarning { get; init; }

    public bool KeepsDetail => isCopied || (verbose && !quiet);

    /// <summary>Also hands every line to this, whatever its level.</summary>
    public void CopyTo(Action<LogEvent>? take) => (copy, isCopied) = (take, take is not null);

    public void Error(string text) => Serilog.Error("{Text:l}", text);

    /// <summary>Each warning shows once, however often it is raised. A null stands for none.</summary>
    public void Warn(params IEnumerable<Warning?> warnings)
    {
        lock (warned)
        {
            foreach (var warning in warnings.OfType<Warning>().Where(warning => (isCopied || !quiet) && warned.Add(warning.Text)))
            {
                (TakeWarning ?? (shown => Write(LogEventLevel.Warning, shown.Text)))(warning);
            }
        }
    }

    public void Inform(string text)
    {
        if (isCopied || !quiet)
        {
            Write(LogEventLevel.Information, text);
        }
    }

    /// <summary>Passes on a line of another program's, also under <c>--quiet</c>.</summary>
    public void Relay(string text) => (Diverted ?? (line => output.Write($"{line}\n")))(Terminal.Harmless(text));

    /// <summary>Shown under <c>--verbose</c> only.</summary>
    public void Detail(string text)
    {
        if (KeepsDetail)
        {
            Write(LogEventLevel.Debug, text);
        }
    }

    /// <summary>A detail of one replication.</summary>
    public void Detail(string text, double simulatedMs, int replication) =>
        Serilog.ForContext(SimulatedTime, simulatedMs).ForContext(Replication, replication).Debug("{Text:l}", text);

    private void Write(LogEventLevel level, string text) => Serilog.Write(level, "{Text:l}", text);

    private void Show(LogEvent logEvent)
    {
        var prefix = logEvent.Level switch
        {
            LogEventLevel.Warning => "warning: ",
            LogEventLevel.Debug => logEvent.Timestamp.ToString("HH:mm:ss.fff ", CultureInfo.InvariantCulture),
            _ => "",
        };
        var time = logEvent.Properties.GetValueOrDefault(SimulatedTime) is { } ms ? FormattableString.Invariant($"[{ms} ms] ") : "";
        var line = $"{prefix}{time}{Terminal.Harmless(logEvent.RenderMessage(CultureInfo.InvariantCulture))}";
        if (Diverted is not { } divert)
        {
            output.Write($"{line}\n");
        }
        else if (logEvent.Level > LogEventLevel.Debug)
        {
            divert(line);
        }
    }

    private sealed class Sink(Action<LogEvent> emit) : ILogEventSink
    {
        public void Emit(LogEvent logEvent) => emit(logEvent);
    }

    private sealed class Stamp(Log log) : ILogEventEnricher
    {
        public void Enrich(LogEvent logEvent, ILogEventPropertyFactory propertyFactory)
        {
            if (log.SimulatedMs is { } now)
            {
                logEvent.AddPropertyIfAbsent(propertyFactory.CreateProperty(SimulatedTime, now()));
            }
        }
    }
}
