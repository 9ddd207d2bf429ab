using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace D2DEmu.Radio;

/// <summary>
/// Independent unit exponentials for all paths from one fresh odd number per device: a path's uniform draw is the product
/// of its two ends' numbers, modulo 2³². Odd numbers form a group, so the paths into one receiver, or any set of paths
/// without a loop, are exactly independent; a loop is tied only by a congruence that no magnitude shows.
/// </summary>
internal static class Rayleigh
{
    private const float Ln2 = (float)PortableMath.Ln2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words Factor(Words key, uint salt) => Lanes.Mix(key ^ Lanes.All(salt)) | Lanes.All(1u);

    /// <summary>|h|², accurate also in deep fades.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Power(Words product) =>
        Vector512.MaxNative(Lanes.Log2(Vector512.Abs(Lanes.HalfTurns(product))) * -Ln2, Lanes.All(1e-8f));

    /// <summary>|h|² to within 10⁻⁴, for interferers. A float's bits are its logarithm but for a ripple, which a quartic removes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats QuickPower(Words product)
    {
        var bits = Vector512.ConvertToSingle(product.AsInt32()).AsInt32() & Vector512.Create(int.MaxValue);
        var m = ((bits & Vector512.Create(0x007FFFFF)) | Vector512.Create(0x3F800000)).AsSingle();
        var ripple = Lanes.MultiplyAdd(Lanes.MultiplyAdd(Lanes.All(0.05566478f), m, -0.44238728f), m, 1.46088577f);
        ripple = Lanes.MultiplyAdd(Lanes.MultiplyAdd(ripple, m, -2.12091805f), m, 1.0467555f);
        return Lanes.MultiplyAdd(Vector512.ConvertToSingle(bits - Vector512.Create((127 + 31) << 23)), Lanes.All(-Ln2 / (1 << 23)), ripple);
    }
}
