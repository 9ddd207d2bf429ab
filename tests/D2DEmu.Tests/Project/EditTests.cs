namespace D2DEmu.Tests;

/// <summary>Edits a copy of the source as a student would, builds it, and checks that a plain run shows the edit.</summary>
[Platform(Exclude = "Win", Reason = "Needs a POSIX shell.")]
internal sealed class EditTests
{
    private const string Source = "src/D2DEmu.Emulation/";
    private const string Settings = "scenarios/loop-delay.toml --set run.duration_ms=600 --set run.replications=1 --set run.drops=20 "
        + "--no-report --json";

    private ScratchFolder copy = null!;
    private string runDigest = null!, dropsDigest = null!;

    [OneTimeSetUp]
    public void CopyTheSourceAndTheTool()
    {
        copy = new ScratchFolder();
        copy.CopyFromRepository(
            "src", "scenarios", ".editorconfig", "Directory.Build.props", "Directory.Packages.props", "LICENSE", "THIRD-PARTY-NOTICES.txt");
        Shell($"cp -r {JobScript.Quote(AppContext.BaseDirectory)} tool");
        (runDigest, dropsDigest) = (DigestOf(Tool("run")), DigestOf(Tool("drops")));
    }

    [OneTimeTearDown]
    public void RemoveTheCopy() => copy.Dispose();

    [Test]
    public void A_limit_on_sddpcs_step_takes_effect_in_runs_and_drops()
    {
        AssertTakesEffect(("Schemes/Sddpc/SoftDroppingLoop.cs", "        History?.Add(now, powerMw);",
            "        powerMw = Math.Clamp(powerMw, known.PowerMw / 1.26f, known.PowerMw * 1.26f);"));

        Assert.That(DigestOf(Tool("drops")), Is.Not.EqualTo(dropsDigest).And.EqualTo(DigestOf(Tool("drops --no-fast-path"))));
    }

    [Test]
    public void A_transmitter_that_ignores_every_other_report_does() =>
        AssertTakesEffect(("Nodes/Transmitter.cs", "        var hasMoved =", "        if (IsEstablished && now % 2 == 0) { return; }"));

    [Test]
    public void A_new_field_of_a_report_arrives() => AssertTakesEffect(
        ("Messages/Bodies.cs", "    public int SinrTti =>", "    public bool Hold { get; init; }"),
        ("Running/Signaling/ProtocolSignaling.cs", "        if (reportErrorDb > 0)", "        report = report with { Hold = now % 3 == 0 };"),
        ("Nodes/Transmitter.cs", "        var hasMoved =", "        if (report.Hold && IsEstablished) { return; }"));

    private static string DigestOf(Outcome outcome) => System.Text.Json.Nodes.JsonNode.Parse(outcome.Out)!["digest"]!.ToString();

    private void AssertTakesEffect(params (string File, string Before, string Line)[] edits)
    {
        foreach (var (file, before, line) in edits)
        {
            var text = File.ReadAllText(Repository.PathOf(Source + file));
            Assert.That(text.Split(before), Has.Length.EqualTo(2), $"The edit does not fit {file}.");
            copy.Write(Source + file, text.Replace(before, $"{line}\n{before}"));
        }

        Shell($"dotnet build {Source} --output built -p:RunAnalyzers=false -p:NuGetAudit=false --disable-build-servers "
            + "&& cp built/D2DEmu.Emulation.dll tool");
        Array.ForEach(edits, edit => copy.Write(Source + edit.File, File.ReadAllText(Repository.PathOf(Source + edit.File))));
        var (plain, oneByOne) = (Tool("run"), Tool("run --no-fast-path"));

        Assert.That(DigestOf(plain), Is.Not.EqualTo(runDigest).And.EqualTo(DigestOf(oneByOne)));
        Assert.That(plain.Error.Split('\n').Where(line => line.Contains("fast path")), Has.One.Contains(Path.GetFileName(edits[0].File)));
        Assert.That(oneByOne.Error, Does.Not.Contain("fast path"));
    }

    private Outcome Tool(string command) => Shell($"dotnet tool/d2demu.dll {command} {Settings}");

    private Outcome Shell(string line) => new CommandLine(copy.Root).RunShell(line).Succeeded();
}
