namespace D2DEmu.Tests;

internal sealed class ConsoleWhyTests : ConsoleFixture
{
    [Test]
    public void Why_explains_the_last_TTI_as_the_command_does_and_changes_no_digest()
    {
        var typed =
            Console("until 121;why near;why cue0;why 0;until 300", "small.toml", "--trace", "t.sqlite", "--out", "typed").Succeeded();

        foreach (var name in new[] { "near", "cue0", "link0" })
        {
            var told = new CommandLine(Folder.Root).Run("why", "t.sqlite", "--link", name, "--at-ms", "120").Succeeded().Out;
            Assert.That(typed.Out, Does.Contain(told).And.Contain($"{name} at 120 ms"));
        }

        Assert.That(typed.Out, Does.Contain(Run("small.toml").Digest));
    }

    [Test]
    public void Why_waits_for_a_TTI_that_has_seen_the_last_change()
    {
        var outcome = Console("why near;step 50;move near 200 0;why near;step;why near").Succeeded();

        Assert.That(outcome.Out + outcome.Error,
            Does.Contain("no TTI has run yet").And.Contain("since the last change").And.Contain("near at 50 ms")
                .And.Not.Contain("near at 49 ms"));
    }

    [TestCase("delay")]
    [TestCase("delay_ms")]
    [TestCase("signaling.delay_ms")]
    public void A_key_that_several_sections_have_suggests_them_all(string key)
    {
        var outcome = Console($"set {key}=10");

        Assert.That(outcome.Out + outcome.Error, Does.Contain(
            "Did you mean \"signaling.sidelink.delay_ms\", \"signaling.downlink.delay_ms\" or \"signaling.uplink.delay_ms\"?"));
    }

    [Test]
    public void Show_warnings_repeats_them_whole() => Assert.That(
        Console("show warnings;set power.update=raise-only;set power.scheme=sddpc;show warnings").Out,
        Does.Contain("There are no warnings.").And.Contain("\"delay-compensated\" or \"predictive\"."));
}
