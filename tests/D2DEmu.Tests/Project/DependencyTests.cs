using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;

namespace D2DEmu.Tests;

/// <summary>Reads from the compiled assemblies what each layer uses.</summary>
internal sealed class DependencyTests
{
    private const string ConsoleOrPrograms =
        @"System\.Console|System\.Net\.(?!WebUtility)|System\.Diagnostics\.Process|System\.Runtime\.Loader";

    private const string Io = ConsoleOrPrograms + @"|System\.IO\.(?!Hashing|Path\.)";

    private const string WallClockOrChance =
        @"System\.(DateTime(Offset)?\.get_(Utc)?Now|Environment\.get_TickCount|Diagnostics\.Stopwatch|TimeProvider|Random|Guid\.NewGuid)";

    [TestCase("D2DEmu.Radio", "MathNet.Numerics")]
    [TestCase("D2DEmu.Emulation", "D2DEmu.Radio SimSharp MathNet.Numerics")]
    [TestCase("D2DEmu.Files", "D2DEmu.Emulation D2DEmu.Radio NodaTime Sep Tomlyn")]
    [TestCase("D2DEmu.Studies",
        "D2DEmu.Files D2DEmu.Emulation D2DEmu.Radio MathNet.Numerics Microsoft.Data.Sqlite OxyPlot "
        + "SQLitePCLRaw.core SQLitePCLRaw.batteries_v2 SQLitePCLRaw.provider.e_sqlite3")]
    public void A_layer_references_only_what_lies_below_it(string layer, string allowed) =>
        Assert.That(Assembly.Load(layer).GetReferencedAssemblies().Select(name => name.Name!)
            .Where(name => !name.StartsWith("System.", StringComparison.Ordinal)), Is.SubsetOf(allowed.Split(' ')));

    [Test]
    public void Radio_has_no_clock_and_no_input_or_output() =>
        Assert.That(Uses("D2DEmu.Radio", $@"{Io}|{WallClockOrChance}|System\.(IO\.Path|DateTime|TimeSpan)"), Is.Empty);

    [Test]
    public void Emulation_has_no_files_no_console_and_no_wall_clock() =>
        Assert.That(Uses("D2DEmu.Emulation", $"{Io}|{WallClockOrChance}"), Is.Empty);

    [Test]
    public void A_library_prints_nothing_starts_no_program_and_opens_no_port([Values("D2DEmu.Files", "D2DEmu.Studies")] string layer) =>
        Assert.That(Uses(layer, ConsoleOrPrograms), Is.Empty);

    [Test]
    public void The_search_finds_such_uses_in_the_tool(
        [Values(ConsoleOrPrograms, WallClockOrChance, @"System\.IO\.File\.")] string pattern) =>
        Assert.That(Uses("d2demu", pattern), Is.Not.Empty);

    [Test]
    public void No_static_field_can_be_assigned(
        [Values("D2DEmu.Radio", "D2DEmu.Emulation", "D2DEmu.Files", "D2DEmu.Studies", "d2demu")] string layer) =>
        Assert.That(Assembly.Load(layer).GetTypes().Where(type => !type.FullName!.Contains('<', StringComparison.Ordinal))
            .SelectMany(type => type.GetRuntimeFields()).Where(field => field is { IsStatic: true, IsInitOnly: false, IsLiteral: false })
            .Select(field => $"{field.DeclaringType}.{field.Name}"), Is.Empty);

    /// <summary>The members of other assemblies that a layer uses, and whose full names begin with a pattern.</summary>
    private static List<string> Uses(string layer, string pattern)
    {
        using var file = new PEReader(File.OpenRead(Assembly.Load(layer).Location));
        var metadata = file.GetMetadataReader();
        return
        [
            .. from member in metadata.MemberReferences.Select(metadata.GetMemberReference)
               where member.Parent.Kind == HandleKind.TypeReference
               let type = metadata.GetTypeReference((TypeReferenceHandle)member.Parent)
               let name = $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}.{metadata.GetString(member.Name)}"
               where Regex.IsMatch(name, $"^({pattern})")
               select name,
        ];
    }
}
