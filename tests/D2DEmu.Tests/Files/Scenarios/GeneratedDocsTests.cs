using System.Globalization;

namespace D2DEmu.Tests;

/// <summary>Holds the schema and the tables of the docs to the code. With D2DEMU_RENEW=1 it rewrites them.</summary>
[Category("Generated")]
internal sealed class GeneratedDocsTests
{
    [Test]
    public void The_schema_file_matches_the_settings() => Repository.AssertCurrent("docs/scenario.schema.json", ScenarioSchema.Write());

    [Test]
    public void The_scenario_reference_matches_the_settings()
    {
        var page = File.ReadAllText(Repository.PathOf("docs/scenario.md"));
        page = Fill(page, "scenarios",
            [string.Join(",\n", ShippedScenarios.Names.Select(name => $"[`{name}`](../scenarios/{name}.toml)"))]);
        Repository.AssertCurrent("docs/scenario.md", Fill(page, "keys", KeyTables.OfScenario()));
    }

    [Test]
    public void The_keys_of_input_files_match_the_settings() => Repository.AssertCurrent(
        "docs/inputs.md", Fill(File.ReadAllText(Repository.PathOf("docs/inputs.md")), "keys", KeyTables.OfFiles()));

    [Test]
    public void The_stated_limits_are_those_of_the_code()
    {
        var page = Fill(File.ReadAllText(Repository.PathOf("docs/limits.md")), "scenario", LimitsTable(
            ("Size of a scenario file once unpacked, in MB", ScenarioFile.MaxCharacters >> 20),
            ("Nesting of its tables and lists", TomlReader.MaxDepth),
            ("Listed tables of one kind, such as `[[link]]` or `[[event]]`", TomlReader.MaxTables),
            ("Links", Limits.Links),
            ("Links and cells together under `channel.interference = \"exact\"`", Limits.ExactLinks),
            ("Paths between links near each other, where interference is summed by area", Limits.NearPaths),
            ("Links of one cell under a central scheme, `one-to-one` or `greedy`", Limits.LinksSolvedJointly),
            ("Links times links and CUEs, of all cells, under `sensing`", Limits.SensedPaths),
            ("Gains that a matching or your algorithm is shown of one cell", Limits.GainsOfCell),
            ("Those gains at all eNBs and on the uplink", Limits.GainsHeld),
            ("`packets.queue`, summed over all links", Limits.QueuedPackets),
            ("`packets.processes`, summed over all links", Limits.HarqProcesses),
            ("Cars on a freeway", Limits.Cars),
            ("CUEs", Limits.Cues),
            ("Cells", Limits.Sites),
            ("TTIs of a replication", Limits.Ttis),
            ("Windows of the time series", Limits.Windows),
            ("Messages in flight on one control channel", Limits.MessagesInFlight),
            ("Replications", Limits.Replications),
            ("Drops", Limits.Drops),
            ("Points of a sweep", Sweep.MostPoints),
            ("Python's `num_envs`", EpisodeBatch.MostEnvironments),
            ("Links of those environments together", EpisodeBatch.MostLinks),
            ("Numbers in their observations together", EpisodeBatch.MostObserved),
            ("Size of a set of snapshots, in GB", SnapshotSet.MostBytes / 1e9),
            ("Threads", SharedOptions.MaxThreads)));
        Repository.AssertCurrent("docs/limits.md", Fill(page, "files", LimitsTable(
            ("Size of a mobility file once unpacked, in GB", ImportLimits.MobilityBytes >> 30),
            ("Size of a log once unpacked, in GB", ImportLimits.LogBytes >> 30),
            ("Size of a line or an XML element, in MB", ImportLimits.RecordChars >> 20),
            ("Nesting of XML", ImportLimits.XmlDepth),
            ("Columns", ImportLimits.Columns),
            ("Devices in a file", ImportLimits.Devices),
            ("Characters in a device's name", ImportLimits.NameChars),
            ("Positions within the run's time range", ImportLimits.Samples),
            ("Layouts in a file", ImportLimits.Layouts),
            ("Rows in a file of layouts", ImportLimits.LayoutRows),
            ("Values in a log", ImportLimits.Rows))));
    }

    private static string Fill(string page, string region, IEnumerable<string> lines)
    {
        var (open, close) = ($"<!-- {region} -->\n", $"<!-- /{region} -->");
        return $"{page.Split(open)[0]}{open}\n{string.Join('\n', lines)}\n\n{close}{page.Split(close)[1]}";
    }

    private static IEnumerable<string> LimitsTable(params (string What, double Limit)[] rows) =>
    [
        "| What | At most |", "|---|---|",
        .. rows.Select(row => string.Create(CultureInfo.InvariantCulture, $"| {row.What} | {row.Limit:N0} |")),
    ];
}
