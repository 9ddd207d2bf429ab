using D2DEmu.Radio;

namespace D2DEmu.Emulation.Scenarios;

/// <summary>
/// Gives the emulator the contents of the files that a scenario names. Any thread may ask, and asking again is cheap.
/// Each method throws <see cref="BadInputException"/> for a file that is missing or wrong.
/// </summary>
internal interface IInputSource
{
    /// <summary>The devices of <c>mobility.file</c>, over the scenario's duration.</summary>
    IMovement Movement(Scenario scenario);

    IGainLog GainLog(LogSource log, Scenario scenario);

    /// <summary>One-way delays in ms, in the log's order. NaN is a lost message. Never empty.</summary>
    IReadOnlyList<double> DelayLog(LogSource log);

    /// <summary>What the user should know about how a delay log was read.</summary>
    IEnumerable<string> DelayLogWarnings(LogSource log) => [];

    PacketLog PacketLog(LogSource log);

    LinkCurves Curves(LogSource log);

    LayoutFile Layouts(LogSource file);
}

/// <summary>Devices that move. Times are seconds from the run's start, and positions are metres from the origin.</summary>
internal interface IMovement
{
    /// <summary>Every device of the file, in the order in which it first names them.</summary>
    IReadOnlyList<string> Devices { get; }

    /// <summary>What the user should know about how the file was read.</summary>
    IReadOnlyList<string> Warnings { get; }

    /// <summary>Times outside which the device is certainly absent. Either may be infinite.</summary>
    (double FromS, double ToS) Lifespan(int device);

    /// <summary>Whether the device is a person, who rides in a vehicle while at its very position.</summary>
    bool IsPerson(int device) => false;

    /// <summary>False while the device is absent.</summary>
    bool TryLocate(int device, double seconds, out Point position);
}

/// <summary>A link's measured own gain.</summary>
internal interface IGainLog
{
    /// <summary>What the user should know about how the file was read.</summary>
    IReadOnlyList<string> Warnings { get; }

    /// <summary>The gain in dB, finite at any number of seconds from the run's start.</summary>
    double GainDbAt(double seconds);
}
