using static D2DEmu.Tests.PoolTests;
using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

[Parallelizable(ParallelScope.All)]
internal sealed class LargePoolTests
{
    private static readonly string Large = Pool + Sized(3, 2, 2) + "power.scheme=max-power signaling.report_period_ms=1 run.warmup_ms=0 ";

    [TestCase("")]
    [TestCase("channel.path_loss_exponent=3")]
    [TestCase("channel.d2d.model=3gpp-d2d links.max_power_dbm=23")]
    public void Summing_far_senders_by_area_decodes_as_summing_them_one_by_one(string options)
    {
        var scenario = Dense(Large + $"cell.sites=19 run.duration_ms=20 {options}");
        var (exact, byArea) = (new Witness(scenario.Set("channel.interference=exact")), new Witness(scenario.Set("channel.interference=approximate")));

        Assert.Multiple(() =>
        {
            Assert.That(byArea.Run.Pool!.Paths, Is.LessThan(exact.Run.Pool!.Paths));
            Assert.That(byArea.Results.Mean("report_delivery"), Is.EqualTo(exact.Results.Mean("report_delivery")).Within(0.01).And.LessThan(0.99));
        });
    }

    [Test]
    public void Ten_times_the_links_take_less_than_twice_the_paths_for_each()
    {
        static double PathsPerReport(int sites) =>
            new Witness(Dense(Large + $"cell.sites={sites} run.duration_ms=4")).Run.Pool is { } pool ? (double)pool.Paths / pool.Reports.Length : 0;

        Assert.That(PathsPerReport(331) / PathsPerReport(37), Is.InRange(1, 2));
    }
}
