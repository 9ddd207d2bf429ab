namespace D2DEmu.Tests;

/// <summary>Any change in what a shipped scenario does shows here, and is then either a fault or renewed on purpose.</summary>
[Category("Generated")]
internal sealed class DigestTests
{
    [Test]
    public void Every_shipped_scenario_gives_its_pinned_digest() =>
        Repository.AssertCurrent("tests/D2DEmu.Tests/Project/digests.txt", string.Concat(ShippedScenarios.Names.Select(name =>
        {
            var scenario = ScenarioFile.Load(Repository.PathOf($"scenarios/{name}.toml"));
            var results = Emulator.Run(scenario);

            // Some warnings come only of a whole run, and this is the one test that makes those.
            Assert.That(results.WarningDetails.Where(PacketWarnings.Includes), Is.Empty, name);
            return $"run {name} {results.Digest}\n"
                + (name is "dense" or "sparse" ? $"drops {name} {Emulator.Drops(scenario).Digest}\n" : "");
        })));
}
