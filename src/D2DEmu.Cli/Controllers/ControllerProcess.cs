using System.Buffers;
using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace D2DEmu.Cli;

/// <summary>How to run a user's program.</summary>
/// <param name="Text">A line for the shell.</param>
/// <param name="Patience">How long an answer may take.</param>
/// <param name="ShowLine">Takes each line of its standard error.</param>
/// <param name="Cancellation">Ends the waiting.</param>
internal sealed record ControllerCommand(string Text, string Folder, TimeSpan Patience, Action<string> ShowLine,
    CancellationToken Cancellation);

/// <summary>A program's failure to answer. The message is the rest of a sentence about the program.</summary>
internal sealed class NoAnswerException(string deed, int? exitCode = null) : Exception(deed)
{
    public int? ExitCode => exitCode;
}

/// <summary>
/// A running program that answers each line with a line. Nothing that it does can hold us up for longer than our patience.
/// </summary>
internal sealed class ControllerProcess : IDisposable
{
    private const int LongestErrorLine = 2000;

    // Well under the second after which another Ctrl-C ends us without cleaning up.
    private static readonly TimeSpan Moment = TimeSpan.FromMilliseconds(300);

    private readonly ControllerCommand command;
    private readonly Process process;
    private readonly Thread errors;
    private readonly ArrayBufferWriter<byte> received = new(1 << 14);
    private int answerBytes;

    /// <param name="label">Stands before each line of its standard error.</param>
    public ControllerProcess(ControllerCommand command, string label)
    {
        // Ctrl-C reaches every process of the terminal. The program ignores it, so that it can finish the TTI and be ended in order.
        var start = OperatingSystem.IsWindows()
            ? new ProcessStartInfo("cmd.exe", $"/d /s /c \"{command.Text}\"")
            : new ProcessStartInfo("/bin/sh", ["-c", $"trap '' INT; {command.Text}"]);
        (start.RedirectStandardInput, start.RedirectStandardOutput, start.RedirectStandardError) = (true, true, true);
        (start.WorkingDirectory, start.StandardInputEncoding) = (command.Folder, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false));
        try
        {
            (this.command, process) = (command, Process.Start(start)!);
        }
        catch (Win32Exception error)
        {
            throw new RunStoppedException($"The controller could not be started: {error.Message}", error);
        }

        errors = new Thread(() => PassErrors(process.StandardError, label)) { IsBackground = true };
        errors.Start();
    }

    /// <summary>Whether it may take its time to end. One that has failed is killed at once.</summary>
    public bool IsTrusted { get; set; } = true;

    /// <summary>Sends a line, and gives the next line of its output, which holds until the next call.</summary>
    /// <exception cref="NoAnswerException">It ended, took too long, or wrote too much.</exception>
    public ReadOnlySpan<byte> Ask(ReadOnlyMemory<byte> line, int mostBytes)
    {
        // Both at once: a program that writes without reading would otherwise block us on a full pipe.
        var (sending, answer) = (Send(line), Receive(mostBytes));
        var watch = Stopwatch.StartNew();
        Await(answer, watch);
        var length = answer.GetAwaiter().GetResult() ?? throw Ended();
        Await(sending, watch);
        return received.WrittenSpan[..length];
    }

    /// <summary>Closes its input, gives it time to end, and then kills it and every process that it started.</summary>
    public void Dispose()
    {
        if (IsTrusted)
        {
            // What it says on its way out is read and dropped, so that it cannot block on that.
            _ = process.StandardOutput.BaseStream.CopyToAsync(Stream.Null);
            process.StandardInput.BaseStream.Dispose();
            Finishes(process.WaitForExitAsync(), Stopwatch.StartNew());
        }

        process.Kill(entireProcessTree: true);
        process.WaitForExit(Moment);
        errors.Join(IsTrusted && !command.Cancellation.IsCancellationRequested ? 10 * Moment : Moment);
        process.StandardInput.BaseStream.Dispose();
        process.StandardOutput.Dispose();
        process.Dispose();
    }

    private void Await(Task task, Stopwatch watch)
    {
        if (!Finishes(task, watch))
        {
            throw new NoAnswerException(command.Cancellation.IsCancellationRequested ? "had not answered when the run was interrupted."
                : process.HasExited ? $"ended with exit code {process.ExitCode}."
                : $"did not answer within {TomlValue.Show(command.Patience.TotalSeconds)} s. It must read each line, and flush its answer. "
                    + "If it is just slow, raise --controller-timeout.");
        }
    }

    private bool Finishes(Task task, Stopwatch watch)
    {
        var leftMs = command.Patience < TimeSpan.Zero
            ? Timeout.Infinite
            : (int)Math.Max(0, (command.Patience - watch.Elapsed).TotalMilliseconds);
        try
        {
            return Task.WaitAny([task], leftMs, command.Cancellation) == 0;
        }
        catch (OperationCanceledException)
        {
            return Task.WaitAny([task], Moment) == 0;
        }
    }

    private NoAnswerException Ended()
    {
        // A signal that ended it may be on its way to us too, and then the run counts as interrupted.
        command.Cancellation.WaitHandle.WaitOne(Moment / 3);
        return process.WaitForExit(3 * Moment)
            ? new NoAnswerException($"ended with exit code {process.ExitCode}.", process.ExitCode)
            : new NoAnswerException("closed its standard output.");
    }

    private async Task Send(ReadOnlyMemory<byte> line)
    {
        try
        {
            await process.StandardInput.BaseStream.WriteAsync(line).ConfigureAwait(false);
            await process.StandardInput.BaseStream.FlushAsync().ConfigureAwait(false);
        }
        catch (IOException)
        {
            // It has stopped reading. What it writes, or how it ends, says more than this.
        }
    }

    /// <summary>The length of the next line, which then starts the buffer; null at the end of its output.</summary>
    private async Task<int?> Receive(int mostBytes)
    {
        var surplus = received.WrittenSpan[answerBytes..].ToArray();
        received.ResetWrittenCount();
        received.Write(surplus);
        for (var searched = 0; ;)
        {
            if (received.WrittenSpan[searched..].IndexOf((byte)'\n') is var end and >= 0)
            {
                answerBytes = searched + end + 1;
                return searched + end;
            }

            searched = received.WrittenCount <= mostBytes
                ? received.WrittenCount
                : throw new NoAnswerException($"wrote more than {mostBytes} bytes without ending the line.");
            var count = await process.StandardOutput.BaseStream.ReadAsync(received.GetMemory(4096)).ConfigureAwait(false);
            if (count == 0)
            {
                return null;
            }

            received.Advance(count);
        }
    }

    private void PassErrors(StreamReader reader, string label)
    {
        using (reader)
        {
            var line = new StringBuilder();
            for (var letter = 0; letter >= 0;)
            {
                letter = reader.Read();
                if (letter is >= 0 and not ('\n' or '\r'))
                {
                    line.Append(letter == '\t' ? ' ' : (char)letter);
                }

                if (line.Length >= LongestErrorLine || (letter is < 0 or '\n' or '\r' && line.Length > 0))
                {
                    command.ShowLine($"{label}: {line}");
                    line.Clear();
                }
            }
        }
    }
}
