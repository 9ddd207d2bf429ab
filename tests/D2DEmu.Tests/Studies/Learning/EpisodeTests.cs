using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

[Parallelizable(ParallelScope.All)]
public class EpisodeTests
{
    // Links cross the cell's edge, and so go back to the scheme that has run beneath the agent.
    private const string Restless = "run.duration_ms=400 run.warmup_ms=0 cell.radius_m=120 cell.guard_m=60 links.count=30 mobility.model=walk "
        + "mobility.speed_mps=200 mobility.step_ms=10 signaling.report_period_ms=1 signaling.distance=exact signaling.start=warm";

    [Test]
    public void An_agent_sees_and_causes_the_same_with_and_without_the_fast_path(
        [Values("power.scheme=dppc", "power.scheme=sddpc power.update=two-way", "power.scheme=sddpc power.update=delay-compensated",
            "power.scheme=sddpc power.update=predictive", "power.scheme=sddpc signaling.sidelink.medium=pool",
            "power.scheme=sddpc packets.traffic=full-buffer signaling.sidelink.loss=0.2")] string options,
        [Values(1, 7)] int decisionMs)
    {
        var task = new PowerTask(Dense($"{Restless} {options}"), [], new TaskOptions(decisionMs, null, true, RewardKind.SumRate, 0));
        using Episode fast = new(task, task.Plan, 0), plain = new(task, new WorldPlan(task.Plan.Scenario.WithoutFastPath()), 0);
        var random = new Random(decisionMs);
        while (plain.Result is null)
        {
            float[] action = [.. Enumerable.Range(0, task.ActionSize).Select(_ => (2.2f * random.NextSingle()) - 1.2f)];
            fast.Step(action);
            plain.Step(action);
            Assert.That(fast.Observation.SequenceEqual(plain.Observation), $"TTI {plain.Run.Now}");
        }

        Assert.That(fast.Result!.Digest, Is.EqualTo(plain.Result.Digest));
    }
}
