using System.Globalization;

namespace D2DEmu.Tests;

/// <summary>The library runs under its user's culture, where the tool has switched cultures off.</summary>
internal sealed class LibraryTests
{
    private static readonly string[] Texts =
    [
        "run.duration_ms = 50.0\nchannel.noise_dbm = -101.5\nchannel.fading = 'IID'\n[[event]]\nat_ms = 20.5\nremove = 'link900'",
        "run.duration_ms = 50\npower = { scheme = 'sddpc', update = 'two-way' }\nsignaling.sidelink.delay_ms = 40.5",
        "power.margin = -0.5",
        "links.density_per_m2 = 0.5",
        "run.duration_ms = 10.25",
        "[[cue]]\nat = [[5.5, 0, 0], [1.5, 1, -1]]",
        "[SIGNALING]\nmode = 'ideal'",
        "[mobility]\nfile = 'walk.csv'\nstart_s = 12345.5",
        "run.duration_ms = 20\n[mobility]\nfile = 'walk.csv'\norigin = [-11.5, -48.25]",
        "run.duration_ms = 20\n[mobility]\nfile = 'upper.csv'\nmax_speed_mps = 0.5",
    ];

    // A decimal comma; a dotless i; another minus sign; other digits, marks and calendar.
    [Test]
    public void Results_warnings_and_errors_are_the_same_in_every_culture([Values("de-DE", "tr-TR", "sv-SE", "ar-SA")] string culture)
    {
        using var scratch = new ScratchFolder();
        const string Folder = "Zoë's data/";
        foreach (var file in Directory.GetFiles(Repository.PathOf("examples")))
        {
            scratch.Write(Folder + Path.GetFileName(file), File.ReadAllText(file));
        }

        scratch.Write(Folder + "upper.csv", "ID;TIME;X;Y\nI;1 April 2024 13:20:00;-1,5;2\nI;1 APRIL 2024 1:20:10 PM;30,5;2\n");
        string[] paths = [scratch.PathOf(Folder + "logs.toml"), .. Texts.Select((text, i) => scratch.Write($"{Folder}{i}.toml", text))];

        Assert.That(Under(CultureOrSkip(culture), paths), Is.EqualTo(Under(CultureInfo.InvariantCulture, paths)));
    }

    [Test]
    public void The_tool_gives_the_librarys_digest_in_any_time_zone_and_locale()
    {
        using var scratch = new ScratchFolder();

        // New York's clocks skipped the hour between these two samples.
        scratch.Write("é è/walk.csv", "id,time,x,y\na,2024-03-10 01:59:59,0,50\na,2024-03-10 03:00:01,7000,50\n");
        var path = scratch.Write("é è/s.toml", """
            run.duration_ms = 100
            mobility = { file = "walk.csv", origin = [0, 0], max_gap_s = inf }
            link = [{ tx = "a", rx = [20, 50] }]
            """);
        var tool = new CommandLine(scratch.Root) { Environment = { ["TZ"] = "America/New_York", ["LC_ALL"] = "tr_TR.ISO-8859-9" } };

        Assert.That(tool.RunProcess("run", path, "--json", "--no-report").Succeeded().Digest,
            Is.EqualTo(Emulator.Run(ScenarioFile.Load(path)).Digest));
    }

    [TestCase("run.seed", 7, 7L)]
    [TestCase("run.seed", 7u, 7L)]
    [TestCase("run.seed", (short)7, 7L)]
    [TestCase("power.margin", 1, 1.0)]
    [TestCase("power.margin", 0.1f, 0.1)]
    public void A_key_takes_any_of_the_number_types(string key, object value, object stored) =>
        Assert.That(Scenario.Default.With(key, value)[key], Is.EqualTo(stored));

    [Test]
    public void A_list_may_be_any_collection() =>
        Assert.That(Scenario.Default.With("mobility.origin", new List<int> { 3, 4 })["mobility.origin"], Is.EqualTo(new[] { 3.0, 4 }));

    [Test]
    public void A_null_argument_is_named() => Assert.Multiple(() =>
    {
        Assert.Throws<ArgumentNullException>(() => Scenario.Default.With("run.seed", null!));
        Assert.Throws<ArgumentNullException>(() => Scenario.Default.With(null!, 1));
        Assert.Throws<ArgumentNullException>(() => _ = Scenario.Default[null!]);
        Assert.Throws<ArgumentNullException>(() => ScenarioFile.Parse(null!));
        Assert.Throws<ArgumentNullException>(() => ScenarioFile.Load(null!));
    });

    private static CultureInfo CultureOrSkip(string name)
    {
        if (CultureInfo.GetCultures(CultureTypes.SpecificCultures).Length == 0)
        {
            Programs.Missing("This machine has no culture data.");
        }

        return CultureInfo.GetCultureInfo(name);
    }

    private static string[] Under(CultureInfo culture, string[] paths)
    {
        // NUnit restores the culture after each test.
        CultureInfo.CurrentCulture = culture;
        return Array.ConvertAll(paths, path =>
        {
            try
            {
                var results = Emulator.Run(ScenarioFile.Load(path));
                return string.Join('\n', results.Warnings.Prepend(results.Digest));
            }
            catch (BadInputException error)
            {
                return error.Message;
            }
        });
    }
}
