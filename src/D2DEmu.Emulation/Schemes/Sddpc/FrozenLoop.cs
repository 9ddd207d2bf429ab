using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Schemes;

/// <summary>The fast path of SDDPC in a drop: <see cref="Sddpc.Settle"/>, sixteen links at a time.</summary>
internal static class FrozenLoop
{
    public static void Settle(Sddpc scheme, FrozenChannel channel)
    {
        var target = channel.Cells[0].Target;
        var targets = new SinrTargets[Lanes.Blocks(channel.Radio.Pairs.Count)];
        foreach (var link in channel.Links)
        {
            targets[link.Slot / Lanes.Count].Set(link.Slot % Lanes.Count, scheme.TargetAt(target, link.DistanceM));
            channel.PowersMw[link.Slot] = scheme.FirstPowerMw(link.DistanceM, link.Grant.EnbDistanceM);
        }

        channel.Radio.Measure();
        for (var round = 0; round < FrozenChannel.MostRounds && Update(scheme, scheme.LawAt(target), targets, channel); round++)
        {
            channel.Radio.Measure();
            channel.IsCutOff = round == FrozenChannel.MostRounds - 1;
        }
    }

    /// <returns>Whether a power moved. A power that is held at a limit does not count.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Update(Sddpc scheme, SoftDropping law, SinrTargets[] targets, FrozenChannel channel)
    {
        var (slots, updates, moved) = (channel.Radio.Pairs, channel.Updates, Vector512<int>.Zero);
        for (var first = 0; first < slots.Count; first += Lanes.Count)
        {
            ref var block = ref targets[first / Lanes.Count];

            var (powerMw, sinr) = (slots.PowerMw.From(first), slots.Sinr.From(first) / scheme.AimOverTarget);

            // A slot that was given no target, such as a CUE's, has zero for one.
            var acts = block.AreMissedBy(sinr) & Vector512.GreaterThan(block.Values, Floats.Zero);
            var next = Vector512.ConditionalSelect(acts, law.Update(powerMw, block.Values, sinr), powerMw);
            var changed = ~Vector512.Equals(next, powerMw).AsInt32();
            next.CopyTo(slots.PowerMw, first);
            (updates.From(first) - changed).CopyTo(updates, first);
            moved |= changed;
        }

        return moved != Vector512<int>.Zero;
    }
}
