using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

/// <summary>A transmitter by itself: give it messages, and ask for its power. Copy one of these to test a rule of your own.</summary>
internal sealed class TransmitterTests
{
    [Test]
    public void It_is_silent_until_it_has_a_broadcast_a_grant_and_a_report()
    {
        var tx = NewTransmitter("power.scheme=max-power");

        Assert.That((tx.PickPowerMw(0), tx.State), Is.EqualTo((0f, LinkState.Establishing)));
        tx.OnReport(new Report(Tti: 0, Gain: 1e-6f, DistanceM: 30, Sinr: float.NaN), now: 1);
        Assert.That((tx.PickPowerMw(1), tx.State, tx.Resource), Is.EqualTo((0.1f, LinkState.Active, 1)));
    }

    [Test]
    public void Sddpc_steps_toward_its_target()
    {
        var tx = NewTransmitter("power.scheme=sddpc power.beta_min_db=10 power.beta_max_db=10");
        tx.OnReport(new Report(0, 1e-6f, 30, float.NaN), now: 1);
        var firstMw = tx.PickPowerMw(1);

        // With one target for all lengths the step is whole: an SINR of 2.5 for a target of 10 takes four times the power.
        tx.OnReport(new Report(1, 1e-6f, 30, Sinr: 2.5f), now: 2);
        Assert.That(tx.PickPowerMw(2), Is.EqualTo(4 * firstMw).Within(0.01).Percent);
    }

    [Test]
    public void It_starts_over_when_reports_stop()
    {
        var tx = NewTransmitter("power.scheme=max-power signaling.link_timeout_ms=50");
        tx.OnReport(new Report(0, 1e-6f, 30, float.NaN), now: 1);

        Assert.That(new[] { tx.PickPowerMw(50), tx.PickPowerMw(51) }, Is.EqualTo(new[] { 0.1f, 0 }));
    }

    /// <summary>One that has had its broadcast and its grant, of resource 1.</summary>
    private static Transmitter NewTransmitter(string options)
    {
        var scenario = Dense(options);
        var tx = new Transmitter(new DeviceRules(scenario.NewScheme(), scenario), new HomeCell(Site: 0, Resources: 2, ResourceDraw: 0.1), 0);
        tx.OnBroadcast(new Broadcast(Tti: 0, scenario.CellValues(2)), now: 0);
        tx.OnGrant(new Grant(Tti: 0, Site: 0, Resource: 1, EnbDistanceM: 200), now: 0);
        return tx;
    }
}
