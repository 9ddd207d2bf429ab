using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace D2DEmu.Tests;

/// <summary>Holds the notices that the tool ships against the packages that it carries.</summary>
internal sealed class NoticeTests
{
    private const string Notices = "THIRD-PARTY-NOTICES.txt", Heading = "==== Packages ====\n";

    [Test]
    [Category("Generated")]
    public void The_notices_list_every_package_with_its_copyright_and_licence()
    {
        var text = File.ReadAllText(Repository.PathOf(Notices));
        var start = text.IndexOf(Heading, StringComparison.Ordinal) + Heading.Length;
        var groups = Packages().GroupBy(package => package.Terms, package => package.Name)
            .Select(group => $"\n{string.Join('\n', group)}\n{group.Key}\n");
        Repository.AssertCurrent(Notices, text[..start] + string.Concat(groups) + text[text.IndexOf("\n==== ", start, StringComparison.Ordinal)..]);
    }

    [Test]
    public void The_tool_ships_the_text_of_every_licence_and_every_notice_that_a_package_brings()
    {
        var shipped = Words(string.Join(' ',
            Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "licenses"), "*", SearchOption.AllDirectories).Select(File.ReadAllText)));
        Assert.That(Packages().Where(package => package.Licence is { } name && !shipped.Contains($"==== {name} ====", StringComparison.Ordinal))
            .Select(package => package.Licence), Is.Empty, $"Add their texts to {Notices}.");
        var brought = Packages().SelectMany(package => package.NoticeFiles).ToList();
        Assert.That(brought, Is.Not.Empty);
        Assert.That(brought.Where(file => !shipped.Contains(Words(File.ReadAllText(file)), StringComparison.Ordinal)), Is.Empty);
    }

    private static string Words(string text) => Regex.Replace(text, @"\s+", " ").Trim();

    private static IEnumerable<Package> Packages()
    {
        var stores = JsonNode.Parse(File.ReadAllText(Repository.PathOf("src/D2DEmu.Cli/obj/project.assets.json")))!["packageFolders"]!.AsObject();
        return JsonNode.Parse(File.ReadAllText(Path.ChangeExtension(CommandLine.ToolPath, "deps.json")))!["libraries"]!.AsObject()
            .Where(library => (string?)library.Value!["type"] == "package")
            .Select(library => new Package(stores.Select(store => Path.Combine(store.Key, (string)library.Value!["path"]!)).First(Directory.Exists)))
            .OrderBy(package => package.Name, StringComparer.OrdinalIgnoreCase);
    }

    private sealed class Package(string folder)
    {
        private readonly XDocument manifest = XDocument.Load(Directory.GetFiles(folder, "*.nuspec").Single());

        public string Name => Field("id")!.Value;

        /// <summary>Its SPDX name; null for a licence that is a file of the package.</summary>
        public string? Licence => Field("license") is var tag && (string?)tag?.Attribute("type") == "file" ? null : tag?.Value ?? "unknown";

        public IEnumerable<string> NoticeFiles => Directory.GetFiles(folder).Order(StringComparer.Ordinal)
            .Where(file => Regex.IsMatch(Path.GetFileName(file), "licen[cs]e|notice|copying", RegexOptions.IgnoreCase));

        /// <summary>With the package's own files, except for the long notices of .NET, which the build copies.</summary>
        public string Terms => string.Join('\n', ((string[])
        [
            $"Copyright: {(Field("copyright") ?? Field("authors"))!.Value}",
            $"Authors: {Field("authors")!.Value}",
            $"Licence: {Licence ?? "as follows"}",
            .. NoticeFiles.Where(file => Path.GetFileName(file) != "THIRD-PARTY-NOTICES.TXT").SelectMany(File.ReadLines),
        ]).Select(line => $"    {line}".TrimEnd())).TrimEnd();

        private XElement? Field(string name) => manifest.Descendants().FirstOrDefault(element => element.Name.LocalName == name);
    }
}
