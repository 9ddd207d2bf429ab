using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;
using static System.FormattableString;

namespace D2DEmu.Emulation.Rules;

/// <summary>What is wrong with a link budget, or likely a slip in copying one from a paper.</summary>
internal static class LinkBudgetRules
{
    // Beyond this, received powers would overflow single precision.
    private const double LeastLossDb = -80;

    // Powers that standards and papers give in dBm, and that nobody would choose in mW.
    private static readonly double[] UsualDbm = [17, 21, 23, 24, 26, 27, 33, 43, 46];

    public static void Check(Scenario scenario)
    {
        foreach (var path in PathKeys.Both)
        {
            var model = path.ModelIn(scenario);
            if (model != LossModelKind.LogDistance
                && Array.Find([path.LossDb, path.ReferenceM, path.Exponent, path.HeightM], scenario.IsChanged) is { } key)
            {
                var advice = model == LossModelKind.PowerLaw
                    ? $"Set {path.Model.Key} = \"log-distance\"{(key == path.Exponent ? ", or use channel.path_loss_exponent" : "")}."
                    : $"To shift this model's loss, use {path.GainDb.Key}.";
                throw scenario.OriginOf(key).Error(
                    $"{key.Key} belongs to the model \"log-distance\", but {path.Model.Key} is \"{scenario.Get(path.Model)}\". {advice}");
            }

            if (path.SettingsIn(scenario).LossModel().Los.DbAt(1) is < LeastLossDb and var lossDb)
            {
                throw scenario.OriginOf(path.LossDb, path.ReferenceM, path.Exponent).Error(Invariant(
                    $"[channel.{path.Name}] gives a path of 1 m a loss of {lossDb:0.#} dB. Check loss_db, reference_m and exponent."));
            }
        }
    }

    public static IEnumerable<Warning> Warnings(Scenario scenario) =>
        [.. Units(scenario), .. WeakSignals(scenario), .. Carriers(scenario), .. Unused(scenario)];

    private static IEnumerable<Warning> Units(Scenario scenario) =>
        from dbm in new[] { LinkKeys.MaxPowerDbm, LinkKeys.MinPowerDbm, CellKeys.CuePowerDbm }
        let mw = (NumberSetting)dbm.Replaces!
        where scenario.IsGiven(mw) && UsualDbm.Contains(scenario.Get(mw))
        select new Warning("looks-like-dbm", Invariant($"{mw.Key} = {scenario.Get(mw)} looks like a power in dBm, but is taken as mW, ")
            + Invariant($"which is {scenario.Get(dbm):0.#} dBm. If dBm is meant, write {dbm.Key} = {scenario.Get(mw)}."), mw, dbm);

    private static IEnumerable<Warning> WeakSignals(Scenario scenario)
    {
        if (LinkBudget.OfLink(scenario) is { SnrDb: < 0 } link)
        {
            yield return Weak("a link at full power over links.max_range_m", link, LinkKeys.MaxRangeM);
        }

        if (scenario.HasCues() && LinkBudget.OfCue(scenario) is { SnrDb: < 0 } cue)
        {
            yield return Weak("a CUE at the cell's edge", cue);
        }

        Warning Weak(string who, LinkBudget budget, params Setting[] keys) => new("weak-signal",
            Invariant($"The mean SNR of {who}, {budget.DistanceM} m, is {budget.SnrDb:0.0} dB even without interference: ")
            + Invariant($"{budget.PowerDbm:0.#} dBm, a loss of {budget.LossDb:0.#} dB and noise of {budget.NoiseDbm:0.#} dBm. ")
            + (MayBeInKm(budget.Path) ? $"If the loss formula has d in km, set {budget.Path.ReferenceM.Key} = 1000."
                : "Check the power, the path loss and the noise."), MayBeInKm(budget.Path) ? [.. keys, budget.Path.ReferenceM] : keys);
        bool MayBeInKm(PathKeys path) => path.ModelIn(scenario) == LossModelKind.LogDistance && !scenario.IsGiven(path.ReferenceM);
    }

    private static IEnumerable<Warning> Carriers(Scenario scenario) =>
        from path in PathKeys.Both
        let stated = path.SettingsIn(scenario).LossModel().CarriersGhz
        let carrierGhz = scenario.Get(ChannelKeys.CarrierGhz)
        where carrierGhz < stated.From || carrierGhz > stated.To
        select new Warning("carrier-outside-model", $"The model \"{scenario.Get(path.Model)}\" is stated for carriers from "
            + Invariant($"{stated.From} to {stated.To} GHz, and channel.carrier_ghz is {carrierGhz}."), ChannelKeys.CarrierGhz);

    private static IEnumerable<Warning> Unused(Scenario scenario)
    {
        if (scenario.Get(ChannelKeys.ShadowingDb) > 0
            && PathKeys.Both.FirstOrDefault(path => path.SettingsIn(scenario).ShadowingDb is null) is { } own)
        {
            yield return new("own-shadowing", $"channel.shadowing_db does not apply to [channel.{own.Name}], since "
                + $"\"{scenario.Get(own.Model)}\" has its own shadowing. To replace that, set {own.ShadowingDb.Key}.",
                ChannelKeys.ShadowingDb, own.ShadowingDb);
        }

        if (PathKeys.Both.Where(path => path.ModelIn(scenario) == LossModelKind.PowerLaw).ToList() is [var plain]
            && !scenario.IsGiven(plain.Model) && (scenario.HasCues() || plain != PathKeys.Enb))
        {
            yield return new("one-path-model", $"Only one kind of path has a model: [channel.{plain.Name}] is still the power law d^−α, "
                + $"which has no loss at 1 m. Set {plain.Model.Key}, to \"power-law\" if that is meant.", plain.Model);
        }
    }
}
