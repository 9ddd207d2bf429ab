using System.Runtime.ExceptionServices;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Serilog;
using Serilog.Events;

namespace D2DEmu.Cli;

/// <summary>
/// Runs the console's loops as services of the generic host, each on a thread of its own. The first to end stops the rest.
/// </summary>
internal static class ConsoleHost
{
    /// <summary>Returns once all have ended, and throws what the first to fail threw.</summary>
    public static void Run(IEnumerable<Action<CancellationToken>> loops, Log log, CancellationToken cancellation)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory });
        builder.Services
            .AddSerilog(new LoggerConfiguration().MinimumLevel.Is(LogEventLevel.Warning).WriteTo.Logger(log.Serilog).CreateLogger())
            .AddSingleton<IHostLifetime, CallersLifetime>()
            .Configure<HostOptions>(options => options.ShutdownTimeout = Timeout.InfiniteTimeSpan);
        foreach (var loop in loops)
        {
            builder.Services.AddSingleton<IHostedService>(services =>
                new Service(loop, services.GetRequiredService<IHostApplicationLifetime>()));
        }

        using var host = builder.Build();
        host.Start();
        host.WaitForShutdownAsync(cancellation).GetAwaiter().GetResult();
        host.Services.GetServices<IHostedService>().OfType<Service>().FirstOrDefault(service => service.Fault is not null)?.Fault!.Throw();
    }

    private sealed class Service(Action<CancellationToken> loop, IHostApplicationLifetime application) : IHostedService
    {
        private Task running = Task.CompletedTask;

        public ExceptionDispatchInfo? Fault { get; private set; }

        // A loop that ended while others were still starting would abort their start.
        public Task StartAsync(CancellationToken cancellationToken)
        {
            application.ApplicationStarted.Register(() =>
                running = Task.Factory.StartNew(Work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default));
            return Task.CompletedTask;
        }

        public Task StopAsync(CancellationToken cancellationToken) => running;

        private void Work()
        {
            try
            {
                loop(application.ApplicationStopping);
            }
            catch (OperationCanceledException) when (application.ApplicationStopping.IsCancellationRequested)
            {
                // It was waiting when the host stopped.
            }
            catch (Exception error)
            {
                Fault = ExceptionDispatchInfo.Capture(error);
            }

            application.StopApplication();
        }
    }

    /// <summary>Signals already reach every command as a token, so the host must not take them over.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
