using System.Globalization;
using static System.FormattableString;

namespace D2DEmu.Studies;

/// <summary>Figures with their units, for the sentences of an <see cref="Explanation"/>.</summary>
internal static class Quantities
{
    public static double InDb(double ratio) => 10 * Math.Log10(ratio);

    /// <summary>A ratio in dB. A shortfall too small for one decimal gets more, since "0.0 dB" would explain nothing.</summary>
    public static string Db(double ratio) => Math.Abs(InDb(ratio)) is > 1e-4 and < 0.05
        ? Invariant($"{InDb(ratio):0.0###} dB")
        : Invariant($"{Math.Round(InDb(ratio), 1) + 0.0:F1} dB");

    public static string Dbm(double mw) => mw > 0 ? Invariant($"{InDb(mw):F1} dBm") : "none";

    public static string Mw(double mw) => $"{mw.ToString(mw is >= 1000 and < 1e9 ? "N0" : "G3", CultureInfo.InvariantCulture)} mW";

    public static string Ms(double ms) => $"{TomlValue.Show(ms)} ms";

    public static string Metres(double metres) => Invariant($"{metres:F1} m");

    public static string Percent(double share) => Invariant($"{100 * share:F0}%");
}
