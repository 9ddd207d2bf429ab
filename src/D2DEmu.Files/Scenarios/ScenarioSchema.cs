using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace D2DEmu.Files;

/// <summary>
/// The JSON Schema (draft 7) with which editors complete and check scenarios. It knows each key, but no rule between keys.
/// </summary>
internal static class ScenarioSchema
{
    public static string Write()
    {
        var schema = Sections(Settings.All, "");
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "D2DEmu scenario");
        var tables = schema["properties"]!;
        tables["enb"] = ListOf("An eNB, in place of the hexagonal layout.", Table(new() { ["at"] = Use("point") }, "at"));
        tables["cue"] = ListOf("A cellular user.",
            Table(new() { ["at"] = Use("placement"), ["site"] = Of(DeviceTables.Site, withDefault: false) }, "at"));
        tables["link"] = ListOf("A D2D link.", Table(
            new()
            {
                ["name"] = Use("name"),
                ["tx"] = Use("placement"),
                ["rx"] = Use("placement"),
                ["gain_log"] = Log(LogKind.Gain),
                [PacketKeys.Section] = Sections(PacketKeys.All, $"{PacketKeys.Section}."),
            },
            "tx", "rx"));
        tables["event"] = ListOf("A change at a set time.", Event());

        var definitions = new JsonObject
        {
            ["name"] = Text(),
            ["point"] = Numbers(2),
            ["placement"] = Described("A point [x, y] in metres, waypoints [[time_ms, x, y], …], or a device of the mobility file.",
                AnyOf(Use("point"), NonEmptyList(Numbers(3)), Text())),
        };
        definitions["name"]!["maxLength"] = DeviceTables.LongestName;
        foreach (var setting in Settings.All)
        {
            definitions[setting.Key] = Of(setting);
        }

        schema["definitions"] = definitions;
        var style =
            new JsonSerializerOptions { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        return schema.ToJsonString(style) + "\n";
    }

    private static JsonObject Event()
    {
        var live = Settings.All.Where(setting => setting.Live).ToList();
        var set = Sections(live, "");
        live.ForEach(setting => set["properties"]![setting.Key] = Use(setting.Key));
        var scripted = Table(
            new()
            {
                ["at_ms"] = Of(EventTables.AtMs, withDefault: false),
                ["set"] = Described("Keys to change.", set),
                ["move"] = Table(new() { ["device"] = Use("name"), ["to"] = Use("point") }, "device", "to"),
                ["add"] = Table(new() { ["name"] = Use("name"), ["tx"] = Use("point"), ["rx"] = Use("point") }, "name", "tx", "rx"),
                ["remove"] = Use("name"),
            },
            "at_ms");

        // The time, and exactly one action.
        (scripted["minProperties"], scripted["maxProperties"]) = (2, 2);
        return scripted;
    }

    private static JsonObject Sections(IEnumerable<Setting> settings, string prefix)
    {
        var properties = new JsonObject();
        foreach (var group in settings.GroupBy(setting => setting.Key[prefix.Length..].Split('.')[0]))
        {
            var key = prefix + group.Key;
            properties[group.Key] = group.First().Key == key ? Use(key) : Sections(group, key + ".");
        }

        return Table(properties);
    }

    private static JsonObject Of(Setting setting, bool withDefault = true)
    {
        var schema = setting switch
        {
            NumberSetting number => Number(number),
            IntegerSetting whole => new JsonObject { ["type"] = "integer", ["minimum"] = whole.Min, ["maximum"] = whole.Max },
            FlagSetting => new JsonObject { ["type"] = "boolean" },
            IChoiceSetting choice => new JsonObject { ["enum"] = new JsonArray([.. choice.Words.Select(word => (JsonNode)word)]) },
            TextSetting => Text(),
            FilesSetting => AnyOf(Text(), NonEmptyList(Text())),
            LogSetting log => Log(log.Kind),
            PointSetting => Numbers(2),
            NamesSetting => AnyOf(Text(), NonEmptyList(new JsonObject { ["type"] = "string" })),
            EfficienciesSetting => AnyOf(new JsonObject { ["const"] = EfficienciesSetting.Lte }, new JsonObject { ["type"] = "object" }),
            FilterSetting => new JsonObject { ["type"] = "object", ["minProperties"] = 1 },

            // The description still says what is allowed.
            _ => [],
        };
        if (withDefault && setting.DerivedFrom is null && setting.DefaultIn(Scenario.Default) is { } value
            && setting.ToToml(value) is var toml and (string or bool or long or > double.MinValue and < double.MaxValue))
        {
            schema["default"] = JsonNode.Parse(TomlText.Of(toml));
        }

        return Described($"{setting.Help} It is {setting.Allowed}.{(setting.DerivedFrom is { } rule ? $" Default: {rule}." : "")}", schema);
    }

    private static JsonObject Number(NumberSetting setting)
    {
        if (setting.Only.Count > 0)
        {
            return new JsonObject { ["enum"] = new JsonArray([.. setting.Only.Select(value => (JsonNode)value)]) };
        }

        // JSON has no infinity. Some validators see a number past every bound, and others see null.
        var schema = new JsonObject { ["type"] = setting.Or is double ? new JsonArray("number", "null") : "number" };
        if (setting.Or is not double.NegativeInfinity)
        {
            schema[setting.AboveMin ? "exclusiveMinimum" : "minimum"] = setting.Min;
        }

        if (setting.Or is not double.PositiveInfinity)
        {
            schema["maximum"] = setting.Max;
        }

        return setting.Or is string word ? AnyOf(schema, new JsonObject { ["const"] = word }) : schema;
    }

    private static JsonObject Log(LogKind kind)
    {
        var properties = new JsonObject { ["file"] = Text() };
        foreach (var option in LogSource.OptionsOf(kind))
        {
            properties[option.Name] = Of(option);
        }

        return AnyOf(Text(), Table(properties, "file"));
    }

    private static JsonObject Table(JsonObject properties, params string[] required)
    {
        var table = new JsonObject { ["type"] = "object", ["additionalProperties"] = false, ["properties"] = properties };
        if (required.Length > 0)
        {
            table["required"] = new JsonArray([.. required.Select(name => (JsonNode)name)]);
        }

        return table;
    }

    private static JsonObject Described(string description, JsonObject schema)
    {
        schema.Insert(0, "description", description);
        return schema;
    }

    private static JsonObject ListOf(string description, JsonObject item) =>
        Described(description, new() { ["type"] = "array", ["items"] = item });

    private static JsonObject NonEmptyList(JsonObject item) => new() { ["type"] = "array", ["minItems"] = 1, ["items"] = item };

    private static JsonObject Numbers(int count) =>
        new() { ["type"] = "array", ["minItems"] = count, ["maxItems"] = count, ["items"] = new JsonObject { ["type"] = "number" } };

    private static JsonObject Text() => new() { ["type"] = "string", ["minLength"] = 1 };

    private static JsonObject AnyOf(params JsonNode[] forms) => new() { ["anyOf"] = new JsonArray(forms) };

    private static JsonObject Use(string definition) => new() { ["$ref"] = $"#/definitions/{definition}" };
}
