namespace D2DEmu.Studies;

/// <summary>The main reason for how a link or a CUE fared in one TTI. The names are those of <c>why --json</c>.</summary>
internal enum Cause
{
    Covered,

    // It sent, and missed its target.
    DeepFade,
    Interferer,
    Cue,
    ManyInterferers,
    StaleReport,
    PowerLimit,
    LowPower,

    // It could not send.
    ClosedGate,
    NoPower,
    Establishing,
    Cellular,
    HarqStall,

    // It was not meant to send.
    Idle,
    NoTurn,
    Pool,
    Absent,
}

/// <summary>A cause, and the one sentence that tells it.</summary>
internal readonly record struct Verdict(Cause Cause, string Sentence);
