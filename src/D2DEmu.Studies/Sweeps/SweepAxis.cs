using System.Globalization;

namespace D2DEmu.Studies;

/// <summary>One value of a varied key.</summary>
/// <param name="Shown">The <see cref="TomlValue"/> value that outputs show. A file keeps the name that was typed.</param>
/// <param name="Change">What it does to the scenario.</param>
internal sealed record SweepValue(object Shown, Assignment Change)
{
    public string Label => Shown as string ?? TomlText.Of(Shown);

    /// <summary>Whether it stands for the user's algorithm. It then changes nothing in the scenario.</summary>
    public bool IsController { get; init; }
}

/// <summary>
/// A varied key with its values, as typed after <c>--vary</c>: <c>KEY=A,B,C</c>, where any item may be <c>FROM:TO:STEP</c>.
/// </summary>
internal sealed record SweepAxis(Setting Setting, IReadOnlyList<SweepValue> Values)
{
    /// <summary>As a value of <c>power.scheme</c>, it stands for every built-in one.</summary>
    public const string AllSchemes = "all";

    public string Key => Setting.Key;

    public static SweepAxis Parse(string text, string workingFolder, string? scenarioFolder = null, OwnAlgorithm? own = null)
    {
        var origin = new Origin($"--vary {(text.Length > 80 ? text[..80] + "…" : text)}", Folder: workingFolder);
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, { Length: > 0 } list])
        {
            throw origin.Error("write KEY=A,B,C or KEY=FROM:TO:STEP, such as signaling.sidelink.delay_ms=0:20:4.");
        }

        var setting = Settings.Find(key, origin);
        var isNumeric = setting is NumberSetting or IntegerSetting;
        var (values, seen) = (new List<SweepValue>(), new HashSet<string>());
        IEnumerable<string> Expanded(string item) => isNumeric && item.Contains(':') ? Steps(item, origin)
            : setting == PowerSchemes.Key && item == AllSchemes ? PowerSchemes.All.Select(scheme => scheme.Name)
            : [item];

        foreach (var item in Items(list).SelectMany(Expanded))
        {
            var word = item.Trim('"', '\'');
            var isController = setting == PowerSchemes.Key && (own?.Words ?? [OwnAlgorithm.Word]).Contains(word);
            var change = isController ? new Assignment(setting, PowerSchemes.All[0], origin)
                : item.Length > 0 ? Overrides.Parse(key, item, origin, scenarioFolder)
                : throw origin.Error("a value is missing before or after a comma.");
            var toml = isController ? word : setting.ToToml(change.Value);
            var value = new SweepValue(NamedFiles.InValue(change.Value).Count > 0 ? AsTyped(item, origin) : toml, change)
            {
                IsController = isController,
            };
            values.Add(seen.Add(TomlText.Of(toml)) ? value : throw origin.Error($"{TomlValue.Show(value.Shown)} is listed twice."));
            if (values.Count > Sweep.MostPoints)
            {
                throw Sweep.TooManyPoints(origin);
            }
        }

        return new SweepAxis(setting, values);
    }

    public override string ToString() => $"{Key}={string.Join(',', Values.Select(value => value.Label))}";

    private static object AsTyped(string item, Origin origin) =>
        Overrides.ParseValue(item, origin) is var parsed and not (long or double or bool) ? parsed : item;

    /// <summary>Cuts at the commas outside brackets and quotes. Inside a bare word, those marks are letters like any other.</summary>
    private static IEnumerable<string> Items(string list)
    {
        var (start, depth, quote) = (0, 0, '\0');
        for (var i = 0; i < list.Length; i++)
        {
            var letter = list[i];
            if (quote != '\0')
            {
                i += letter == '\\' && quote == '"' ? 1 : 0;
                quote = letter == quote ? '\0' : quote;
            }
            else if (letter == ',' && depth == 0)
            {
                yield return list[start..i].Trim();
                start = i + 1;
            }
            else if (depth > 0 || list.AsSpan(start, i - start).IsWhiteSpace())
            {
                quote = letter is '"' or '\'' ? letter : quote;
                depth += letter is '[' or '{' ? 1 : letter is ']' or '}' && depth > 0 ? -1 : 0;
            }
        }

        yield return list[start..].Trim();
    }

    // In decimal, so that 0:1:0.1 gives 0.3 and ends on 1.
    private static IEnumerable<string> Steps(string range, Origin origin)
    {
        if (range.Split(':').Select(Exactly).ToArray() is not [{ } from, { } to, { } step])
        {
            throw origin.Error($"a range is three numbers, FROM:TO:STEP, not {TomlValue.Show(range)}.");
        }

        if (step == 0 || Math.Sign(to - from) == -Math.Sign(step))
        {
            throw origin.Error(FormattableString.Invariant($"steps of {step} do not lead from {from} to {to}. The order is FROM:TO:STEP."));
        }

        if (from != to && Math.Abs(step) > Math.Abs(to - from))
        {
            throw origin.Error(FormattableString.Invariant($"one step of {step} already passes {to}. The order is FROM:TO:STEP."));
        }

        for (var value = from; step > 0 ? value <= to : value >= to; value += step)
        {
            yield return value.ToString(CultureInfo.InvariantCulture);
        }
    }

    private static decimal? Exactly(string text) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && Math.Abs(number) < 1e20m
            ? number
            : null;
}
