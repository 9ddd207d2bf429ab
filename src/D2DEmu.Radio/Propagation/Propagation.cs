using System.Runtime.CompilerServices;

namespace D2DEmu.Radio;

/// <summary>The part of a path's gain that follows from where its ends are: path loss, line of sight and shadowing.</summary>
internal sealed class Propagation
{
    public Propagation(PathModel model, Surface surface, Draws draws)
    {
        Model = model;
        Surface = surface;
        var (distanceM, isReciprocal) = (model.Settings.ShadowingDistanceM, model.Settings.Model != LossModelKind.PowerLaw);
        Shadowing = model.ShadowingDb > 0 ? new PathField(distanceM, isReciprocal, surface, draws) : null;
        Blockage = model.HasRandomLos ? new PathField(distanceM, isReciprocal, surface, draws.For(-1)) : null;
    }

    public PathModel Model { get; }

    public Surface Surface { get; }

    /// <summary>Null without shadowing.</summary>
    public PathField? Shadowing { get; }

    /// <summary>Decides which paths have line of sight; null where that is not random.</summary>
    public PathField? Blockage { get; }

    /// <summary>Whether a gain is d^−α and nothing else.</summary>
    public bool IsPowerLawAlone => Model.IsPlainPowerLaw && Shadowing is null;

    /// <summary>Of one path, at the cost of sixteen.</summary>
    public double GainAt(Point tx, Point rx) =>
        Gain(Lanes.All((float)tx.X), Lanes.All((float)tx.Y), Lanes.All((float)rx.X), Lanes.All((float)rx.Y))[0];

    /// <summary>Of one path, with or without line of sight as it is, but with no shadowing.</summary>
    public double UnshadowedGain(float distanceM, Point tx, Point rx)
    {
        var squared = Lanes.All(distanceM * distanceM);
        var blockage = Blockage?.Sum(Lanes.All((float)tx.X), Lanes.All((float)tx.Y), Lanes.All((float)rx.X), Lanes.All((float)rx.Y));
        return (IsPowerLawAlone ? Model.PowerLawGain(squared) : GainOfSums(squared, default, blockage ?? default))[0];
    }

    public Floats Gain(in Floats txX, in Floats txY, in Floats rxX, in Floats rxY) =>
        Gain(Surface.DistanceSquared(txX - rxX, txY - rxY), txX, txY, rxX, rxY);

    /// <summary>Where the distance is known better than the positions give it.</summary>
    public Floats Gain(in Floats distanceSquared, in Floats txX, in Floats txY, in Floats rxX, in Floats rxY) => IsPowerLawAlone
        ? Model.PowerLawGain(distanceSquared)
        : GainOfSums(distanceSquared, Shadowing?.Sum(txX, txY, rxX, rxY) ?? default, Blockage?.Sum(txX, txY, rxX, rxY) ?? default);

    /// <summary>With <see cref="PathField.RoughSum"/>, for the many paths of a large network.</summary>
    public Floats RoughGain(in Floats txX, in Floats txY, in Floats rxX, in Floats rxY)
    {
        var squared = Surface.DistanceSquared(txX - rxX, txY - rxY);
        return IsPowerLawAlone
            ? Model.PowerLawGain(squared)
            : GainOfSums(squared, Shadowing?.RoughSum(txX, txY, rxX, rxY) ?? default, Blockage?.RoughSum(txX, txY, rxX, rxY) ?? default);
    }

    /// <summary>The gains of a few vectors of paths from the sums of the two fields' waves, which are overwritten.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void GainsOfSums(ReadOnlySpan<Floats> distancesSquared, Span<Floats> shadowing, Span<Floats> blockage, Span<Floats> gains)
    {
        // Both fields have the same scale.
        if ((Shadowing ?? Blockage) is { } field)
        {
            field.Scales(distancesSquared, gains);
            for (var i = 0; i < gains.Length; i++)
            {
                shadowing[i] *= gains[i];
                blockage[i] *= gains[i];
            }
        }

        Model.Gains(distancesSquared, shadowing, blockage, gains);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Floats GainOfSums(in Floats distanceSquared, Floats shadowing, Floats blockage)
    {
        Span<Floats> gain = [default];
        GainsOfSums([distanceSquared], [shadowing], [blockage], gain);
        return gain[0];
    }
}
