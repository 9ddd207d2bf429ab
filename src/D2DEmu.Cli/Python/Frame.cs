namespace D2DEmu.Cli;

/// <summary>What a frame holds. src/python/d2demu/_engine.py has the same list; both ends ship together, so it may change freely.</summary>
internal enum Frame
{
    /// <summary>From Python: a command of the tool.</summary>
    Command = 1,

    /// <summary>From Python: makes a batch of environments.</summary>
    Open,

    /// <summary>From Python: begins episodes.</summary>
    Reset,

    /// <summary>From Python: every environment's action, as 32-bit floats.</summary>
    Step,

    /// <summary>From Python: asks for the metrics of the episodes that are over.</summary>
    Summarise,

    /// <summary>From Python: asks where every device is.</summary>
    Map,

    /// <summary>From Python: sets the finished episodes beside the scenario's own scheme.</summary>
    Compare,

    /// <summary>From Python: runs a policy at the eNB, and sets it beside each of some schemes.</summary>
    CompareAtEnb,

    /// <summary>From Python: asks for an environment's true gains, powers and SINRs.</summary>
    State,

    /// <summary>The answer to a request, or Python's to <see cref="Begin"/> and <see cref="Decide"/>.</summary>
    Answer,

    /// <summary>In place of an answer: the message of some bad input.</summary>
    Refusal,

    /// <summary>During a command: which policy the next decisions are asked of, and in what scenario.</summary>
    Begin,

    /// <summary>During a command, as floats: 1 if this begins a replication or drop, and then an observation. Or else a cell.</summary>
    Decide,

    /// <summary>Before an answer: what the tool would write to standard error.</summary>
    Log,
}
