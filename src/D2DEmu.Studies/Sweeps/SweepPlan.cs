using System.IO.Hashing;
using System.Text;

namespace D2DEmu.Studies;

/// <summary>All that decides a sweep's numbers. Stored work is used again only by a sweep whose plan is the same.</summary>
/// <param name="Format">Of everything stored.</param>
/// <param name="Version">Of the product.</param>
/// <param name="Build">Tells builds of one version apart, for those who change the emulator.</param>
/// <param name="Drops">Whether the points are drops.</param>
/// <param name="Varied">Each axis as <c>KEY=A,B,C</c>.</param>
/// <param name="Inputs">A hash of the contents of each file that is read, by its path.</param>
/// <param name="Points">
/// A hash of each point's scenario, in which files stand as their contents, so that they may move. Where the user's algorithm picks the
/// powers, a dash and a hash of that follow.
/// </param>
/// <param name="Algorithm">Its <see cref="OwnAlgorithm.Identity"/>, which is compared and never run.</param>
/// <param name="Needs">What that algorithm asked for, if it runs at the eNB. The tasks on a cluster go by it.</param>
internal sealed record SweepPlan(
    int Format, string Version, string Build, bool Drops, string[] Varied, Dictionary<string, string> Inputs, string[] Points,
    string? Algorithm = null, EnbNeeds? Needs = null)
{
    public const int CurrentFormat = 1;

    public static string CurrentBuild => Hash(string.Concat(
        new[] { typeof(Point), typeof(Emulator), typeof(ScenarioFile), typeof(SweepPlan) }.Select(type => type.Module.ModuleVersionId)));

    public static SweepPlan Of(Sweep sweep)
    {
        var inputs = sweep.InputPaths.Union(sweep.Algorithm?.Files ?? []).ToDictionary(path => path, HashOfFile);
        return new SweepPlan(CurrentFormat, Product.Version, CurrentBuild, sweep.OfDrops, [.. sweep.Axes.Select(axis => axis.ToString())],
            inputs, [.. sweep.Points.Select(point => Fingerprint(point.Scenario, point.Algorithm, sweep.OfDrops, path => inputs[path]))],
            sweep.Algorithm?.Identity, sweep.Algorithm?.Needs);
    }

    public static string Fingerprint(Scenario scenario, OwnAlgorithm? algorithm, bool ofDrops, Func<string, string> hashOfFile) =>
        Fingerprint(CurrentBuild, ScenarioWriter.Write(scenario), scenario, algorithm, ofDrops, hashOfFile);

    /// <summary>As another build, which writes the scenario as this text, would have it.</summary>
    public static string Fingerprint(
        string build, string toml, Scenario scenario, OwnAlgorithm? algorithm, bool ofDrops, Func<string, string> hashOfFile) =>
        Hash(InputFiles.NamedBy(scenario).Aggregate($"{build} {ofDrops}\n{toml}",
            (text, file) => text.Replace(TomlText.Of(file.Path), hashOfFile(file.Path), StringComparison.Ordinal)))
        + (algorithm is null ? ""
            : "-" + Hash(string.Join('\n',
                algorithm.Files.Select(hashOfFile).Prepend(algorithm.Identity + algorithm.Stamp + algorithm.Needs)))[..16]);

    /// <summary>A file that cannot be read has passed the checks only because no run needs it.</summary>
    public static string HashOfFile(string path)
    {
        if (!File.Exists(path))
        {
            return "absent";
        }

        var hash = new XxHash128();
        using var file = File.OpenRead(path);
        hash.Append(file);
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    public bool IsControlled(int point) => Points[point].Contains('-', StringComparison.Ordinal);

    /// <summary>Words that complete "this folder holds a sweep …", or null if this plan may take up the stored one.</summary>
    public string? DifferenceFrom(SweepPlan stored) =>
        stored.Format != Format || stored.Version != Version ? $"made by d2demu {stored.Version}, and this is {Version}"
        : stored.Build != Build ? $"made by another build of d2demu {Version}"
        : stored.Drops != Drops ? $"of {(stored.Drops ? "drops" : "timed runs")}"
        : !stored.Varied.SequenceEqual(Varied) ? $"over other values ({string.Join("; ", stored.Varied.Select(TomlValue.Show))})"
        : stored.Algorithm != Algorithm
            ? stored.Algorithm is null ? "made without a controller or plugin"
            : $"made with {(Algorithm is null ? "a" : "another")} controller or plugin ({TomlValue.Show(stored.Algorithm)})"
        : stored.Points.Select(ScenarioPart).SequenceEqual(Points.Select(ScenarioPart)) ? null
        : ChangedSince(stored) is { } changed ? $"made when {changed} had other contents"
        : "of another scenario, or with other --set options";

    /// <summary>A file that both plans read, and with other contents.</summary>
    public string? ChangedSince(SweepPlan stored) =>
        Inputs.Keys.FirstOrDefault(path => stored.Inputs.GetValueOrDefault(path, Inputs[path]) != Inputs[path]);

    private static string ScenarioPart(string fingerprint) => fingerprint.Split('-')[0];

    private static string Hash(string text) => Convert.ToHexStringLower(XxHash128.Hash(Encoding.UTF8.GetBytes(text)));
}
