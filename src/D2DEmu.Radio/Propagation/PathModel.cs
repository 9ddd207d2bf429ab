using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace D2DEmu.Radio;

/// <summary>How a path's gain without fading follows from its length, its line of sight and its shadowing.</summary>
internal sealed class PathModel
{
    private const float Log2PerDb = (float)(PortableMath.Ln10 / PortableMath.Ln2 / 10);

    // With gain_db taken off. A path whose line of sight is not random is always in the usual state.
    private readonly LossCurve usual, clear;
    private readonly float usualShadowingDb, clearShadowingDb, shortestM2, heightM2, halfExponent, losLog2PerM;

    public PathModel(PathSettings settings)
    {
        Settings = settings;
        Loss = settings.LossModel();
        HasRandomLos = settings.Los == LineOfSight.Random && Loss.LosDecayM is not null;
        var usuallyClear = settings.Los != LineOfSight.Never && !HasRandomLos;
        var (losDb, nlosDb) = settings.ShadowingDb is { } db ? (db, db) : Loss.ShadowingDb ?? (0, 0);
        usual = (usuallyClear ? Loss.Los : Loss.Nlos).Less(settings.GainDb);
        clear = Loss.Los.Less(settings.GainDb);
        ShadowingDb = usuallyClear ? losDb : nlosDb;
        usualShadowingDb = (float)ShadowingDb;
        clearShadowingDb = (float)losDb;
        shortestM2 = (float)(usual.ShortestM * usual.ShortestM);
        heightM2 = (float)(usual.HeightM * usual.HeightM);
        halfExponent = (float)(settings.Exponent / 2);
        losLog2PerM = (float)(-1 / (PortableMath.Ln2 * (Loss.LosDecayM ?? 1)));
        IsPlainPowerLaw = settings is { Model: LossModelKind.PowerLaw, GainDb: 0 };
    }

    public PathSettings Settings { get; }

    public LossModel Loss { get; }

    /// <summary>Whether the loss is d^α and nothing else.</summary>
    public bool IsPlainPowerLaw { get; }

    public bool HasRandomLos { get; }

    /// <summary>The standard deviation in the state that devices assume.</summary>
    public double ShadowingDb { get; }

    /// <summary>L(d): without line of sight unless every path has it, and less <see cref="PathSettings.GainDb"/>.</summary>
    /// <param name="exponent">The α that the gates go by.</param>
    public PathLoss Assumed(double exponent) => new(exponent) { Curve = IsPlainPowerLaw ? null : usual };

    public double LosProbability(double distanceM) => Settings.Los switch
    {
        LineOfSight.Random => Loss.LosProbability(distanceM),
        LineOfSight.Always => 1,
        _ => 0,
    };

    /// <summary>The mean over shadowing and over both states.</summary>
    public double MeanGainAt(double distanceM)
    {
        var gain = Assumed(Settings.Exponent).GainAt(distanceM) * Decibels.ToRatio(MeanOverMedianDb(usualShadowingDb));
        if (!HasRandomLos)
        {
            return gain;
        }

        var clearGain = Decibels.ToRatio(MeanOverMedianDb(clearShadowingDb) - clear.DbAt(distanceM));
        return gain + (Loss.LosProbability(distanceM) * (clearGain - gain));
    }

    /// <summary>The α with which the mean gain falls between a distance and twice that.</summary>
    public double ExponentAround(double distanceM) => Settings.Model == LossModelKind.PowerLaw
        ? Settings.Exponent
        : PortableMath.Log(MeanGainAt(distanceM) / MeanGainAt(2 * distanceM)) / PortableMath.Ln2;

    /// <inheritdoc cref="MeanGainAt"/>
    public Floats MeanGain(Floats distanceSquared) =>
        IsPlainPowerLaw && ShadowingDb == 0 ? PowerLawGain(distanceSquared) : MeanGainOverStates(distanceSquared);

    /// <summary>The gains of a few vectors of paths.</summary>
    /// <param name="distancesSquared">On the ground, in m².</param>
    /// <param name="shadowing">Standard Gaussians, which the state's deviation turns into dB.</param>
    /// <param name="blockage">More standard Gaussians. A path has line of sight where its quantile is below the model's chance.</param>
    /// <remarks>Each step is a short loop of its own: one long one runs out of registers.</remarks>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gains(
        ReadOnlySpan<Floats> distancesSquared, ReadOnlySpan<Floats> shadowing, ReadOnlySpan<Floats> blockage, Span<Floats> gains)
    {
        Span<Floats> slantLog2 = stackalloc Floats[gains.Length];
        SlantLog2(distancesSquared, slantLog2);
        usual.DbAt(distancesSquared, slantLog2, gains);
        Shade(gains, shadowing, usualShadowingDb);
        if (HasRandomLos)
        {
            Span<Floats> clearDb = stackalloc Floats[gains.Length], chances = stackalloc Floats[gains.Length];
            clear.DbAt(distancesSquared, slantLog2, clearDb);
            Shade(clearDb, shadowing, clearShadowingDb);
            LosProbabilities(distancesSquared, chances);
            TakeWhereClear(chances, blockage, clearDb, gains);
        }

        LossesToGains(gains);
    }

    /// <summary>d^−α.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Floats PowerLawGain(Floats distanceSquared)
    {
        var squared = Vector512.MaxNative(distanceSquared, Lanes.All(shortestM2));
        return halfExponent == 2 ? Lanes.All(1f) / (squared * squared) : Power(squared);
    }

    private static float MeanOverMedianDb(float deviationDb) => deviationDb * deviationDb * (float)(PortableMath.Ln10 / 20);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Shade(Span<Floats> lossesDb, ReadOnlySpan<Floats> shadowing, float deviationDb)
    {
        for (var i = 0; deviationDb > 0 && i < lossesDb.Length; i++)
        {
            lossesDb[i] = Lanes.MultiplyAdd(shadowing[i], Lanes.All(-deviationDb), lossesDb[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TakeWhereClear(
        ReadOnlySpan<Floats> chances, ReadOnlySpan<Floats> blockage, ReadOnlySpan<Floats> clearDb, Span<Floats> lossesDb)
    {
        // 1/(1 + e^(−1.5976·z − 0.070566·z³)) is within 0.00015 of the quantile Φ(z).
        const float Linear = (float)(-1.5976 / PortableMath.Ln2), Cubic = (float)(-0.070566 / PortableMath.Ln2);
        for (var i = 0; i < lossesDb.Length; i++)
        {
            var odds = Lanes.Exp2(blockage[i] * Lanes.MultiplyAdd(blockage[i] * blockage[i], Lanes.All(Cubic), Linear));
            var isClear = Vector512.GreaterThanOrEqual(Lanes.MultiplyAdd(chances[i], odds, chances[i]), Lanes.All(1f));
            lossesDb[i] = Vector512.ConditionalSelect(isClear, clearDb[i], lossesDb[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void LossesToGains(Span<Floats> values)
    {
        foreach (ref var value in values)
        {
            value = Lanes.Exp2(value * -Log2PerDb);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SlantLog2(ReadOnlySpan<Floats> distancesSquared, Span<Floats> logs)
    {
        for (var i = 0; i < logs.Length; i++)
        {
            logs[i] = Lanes.Log2(Vector512.MaxNative(distancesSquared[i], Lanes.All(shortestM2)) + Lanes.All(heightM2));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LosProbabilities(ReadOnlySpan<Floats> distancesSquared, Span<Floats> chances)
    {
        for (var i = 0; i < chances.Length; i++)
        {
            var distanceM = Vector512.Sqrt(distancesSquared[i]);
            var near = Vector512.MinNative(Lanes.All((float)LossModel.ClearM) / distanceM, Lanes.All(1f));
            chances[i] = Lanes.MultiplyAdd(Lanes.All(1f) - near, Lanes.Exp2(distanceM * losLog2PerM), near);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Floats MeanGainOverStates(in Floats distanceSquared)
    {
        Span<Floats> slantLog2 = [default], chance = [default], states = [default, default];
        SlantLog2([distanceSquared], slantLog2);
        usual.DbAt([distanceSquared], slantLog2, states[..1]);
        states[0] -= Lanes.All(MeanOverMedianDb(usualShadowingDb));
        if (!HasRandomLos)
        {
            LossesToGains(states[..1]);
            return states[0];
        }

        clear.DbAt([distanceSquared], slantLog2, states[1..]);
        states[1] -= Lanes.All(MeanOverMedianDb(clearShadowingDb));
        LossesToGains(states);
        LosProbabilities([distanceSquared], chance);
        return Lanes.MultiplyAdd(chance[0], states[1] - states[0], states[0]);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Floats Power(Floats squared) => Lanes.Exp2(Lanes.Log2(squared) * -halfExponent);
}
