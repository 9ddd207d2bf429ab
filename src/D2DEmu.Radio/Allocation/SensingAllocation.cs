namespace D2DEmu.Radio;

/// <summary>
/// In the manner of LTE's mode 4: a link starts on a random resource, and then moves to the one that its receiver finds quietest. The
/// eNB has no part in the moves. They are in the emulation's <c>ResourceSensor</c> and <c>Reselection</c>, and in its <c>Drop</c>.
/// </summary>
internal sealed class SensingAllocation() : Allocation("sensing")
{
    public override bool IsSensed => true;
}
