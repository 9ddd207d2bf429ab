namespace D2DEmu.Cli;

/// <summary>A user's power control, ready to run.</summary>
/// <param name="make">Makes a replication's controller, given its number.</param>
/// <param name="first">That of replication 0, if it has been made already. It is disposed here unless a run takes it.</param>
internal sealed class OwnControl(Func<int, IController> make, IController? first = null) : IDisposable
{
    /// <summary>Null unless it runs at the eNB.</summary>
    public EnbNeeds? Needs { get; init; }

    /// <inheritdoc cref="OwnAlgorithm.Survey"/>
    public SurveyNeeds? Survey { get; init; }

    public RunOptions Attach(RunOptions options) =>
        options with { Controller = index => (index == 0 ? Interlocked.Exchange(ref first, null) : null) ?? make(index) };

    public void Dispose() => first?.Dispose();
}
