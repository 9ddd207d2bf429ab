using System.Reflection;
using System.Reflection.Emit;
using System.Text.RegularExpressions;

namespace D2DEmu.Tests;

/// <summary>Holds Emulation to the order of folders in docs/architecture.md, by what its compiled code refers to.</summary>
internal sealed class FolderOrderTests
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    private static readonly string Source = Repository.PathOf("src/D2DEmu.Emulation");

    private static readonly List<string> Order = [.. Regex.Matches(
        File.ReadAllText(Repository.PathOf("docs/architecture.md")).Split("## Inside Emulation")[1].Split("\n## ")[0],
        @"^\| `(\w+)` \|", RegexOptions.Multiline).Select(row => row.Groups[1].Value)];

    private static readonly Dictionary<short, OpCode> OpCodesByValue =
        typeof(OpCodes).GetFields().Select(field => (OpCode)field.GetValue(null)!).ToDictionary(code => code.Value);

    [Test]
    public void The_page_lists_every_folder() =>
        Assert.That(Order, Is.EquivalentTo(Directory.GetDirectories(Source).Select(Path.GetFileName).Except(["bin", "obj"])));

    [Test]
    public void A_file_is_in_its_folders_namespace_unless_it_is_public() => Assert.That(
        from folder in Order
        from file in Directory.GetFiles(Path.Combine(Source, folder), "*.cs", SearchOption.AllDirectories)
        let text = File.ReadAllText(file)
        where !text.Contains($"namespace D2DEmu.Emulation.{folder};") && !(text.Contains("namespace D2DEmu;") && text.Contains("\npublic "))
        select file, Is.Empty);

    [Test]
    public void A_folder_uses_only_those_before_it() =>
        Assert.That(Uses().Where(use => Order.IndexOf(use.Used) > Order.IndexOf(use.User)), Is.Empty);

    [Test]
    public void Observers_studies_and_commands_only_read_a_run()
    {
        string[] changes = [nameof(Network.Move), nameof(Network.Fade), nameof(Network.Configure), nameof(RadioChannel.Assign)];

        Assert.That(
            from type in new[] { typeof(Emulator), typeof(Timeline), typeof(Invocation) }.SelectMany(type => type.Assembly.GetTypes())
            where type.Assembly != typeof(Emulator).Assembly || FolderOf(type) is "Statistics" or "Controllers"
            where type != typeof(MeasuredRun) && type.DeclaringType != typeof(MeasuredRun) && type.Name != nameof(DropRounds)
            from member in type.GetMembers(Declared).OfType<MethodBase>().SelectMany(MembersNamedBy)
            where member.DeclaringType == typeof(Replication)
                || (member.DeclaringType == typeof(Link) && member.Name is "set_State" or "set_Site" or "set_Resource" or "set_IsRelayed")
                || ((member.DeclaringType == typeof(Network) || member.DeclaringType == typeof(RadioChannel)) && changes.Contains(member.Name))
            select $"{type.Name} calls {member.Name}", Is.Empty);
    }

    [TestCase("Nodes", "World", ExpectedResult = false)]
    [TestCase("World", "Nodes", ExpectedResult = false)]
    [TestCase("Media", "Nodes", ExpectedResult = false)]
    [TestCase("Running", "World", ExpectedResult = true)]
    public bool Only_the_run_joins_the_nodes_to_the_world(string user, string used) =>
        Uses().Any(use => use.User == user && use.Used == used);

    private static IEnumerable<(string User, string Used, string Where)> Uses() =>
        (from type in typeof(Emulator).Assembly.GetTypes()
         where FolderOf(type) is not null
         from used in TypesNamedBy(type).SelectMany(WithParts)
         where used.Assembly == type.Assembly && FolderOf(used) is not null
         select (FolderOf(type), FolderOf(used), $"{type.Name} names {used.Name}")).Distinct();

    // Public types share one namespace, so their file says where they belong. The entry points at the top may use every folder.
    private static string? FolderOf(Type type) => type.DeclaringType is { } outer ? FolderOf(outer)
        : type.Namespace == "D2DEmu" ? Order.Find(folder => File.Exists(Path.Combine(Source, folder, $"{type.Name}.cs")))
        : Order.Find(folder => type.Namespace == $"D2DEmu.Emulation.{folder}");

    private static IEnumerable<Type> WithParts(Type type) => type.IsGenericParameter ? []
        : type.HasElementType ? WithParts(type.GetElementType()!)
        : [type, .. type.GenericTypeArguments.SelectMany(WithParts)];

    private static IEnumerable<Type> TypesNamedBy(Type type) =>
        type.GetMembers(Declared).Where(member => member is not Type)
            .SelectMany(member => member is MethodBase method ? MembersNamedBy(method).Prepend(member) : [member])
            .SelectMany(TypesOf).Concat(type.GetInterfaces()).Append(type.BaseType ?? type);

    private static IEnumerable<Type> TypesOf(MemberInfo member) => member switch
    {
        Type type => [type],
        FieldInfo field => [field.DeclaringType!, field.FieldType],
        MethodBase method => [method.DeclaringType!, (method as MethodInfo)?.ReturnType ?? typeof(void),
            .. method.GetParameters().Select(parameter => parameter.ParameterType)],
        _ => [],
    };

    private static IEnumerable<MemberInfo> MembersNamedBy(MethodBase method)
    {
        var code = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (var at = 0; at < code.Length;)
        {
            var op = OpCodesByValue[code[at] == 0xFE ? (short)(0xFE00 | code[at + 1]) : code[at]];
            at += op.Size;
            if (op.OperandType is OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineType or OperandType.InlineTok)
            {
                yield return method.Module.ResolveMember(BitConverter.ToInt32(code, at), method.DeclaringType!.GetGenericArguments(),
                    method.IsGenericMethod ? method.GetGenericArguments() : null)!;
            }

            at += op.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(code, at)),
                _ => 4,
            };
        }
    }
}
