using System.Globalization;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Scenarios;

/// <summary>Optional bits per symbol for each MCS: a table, or the name of LTE's.</summary>
internal sealed class EfficienciesSetting(string key, string help) : Setting<IReadOnlyDictionary<int, double>?>(key, null, help)
{
    public const string Lte = "lte-cqi";
    public const double Most = 100;

    private static readonly Dictionary<int, double> OfLte = LteMcs.Table.ToDictionary(mcs => mcs.Number, mcs => mcs.Efficiency);

    public override string Allowed => $"\"{Lte}\", or a table of MCS and bits per symbol, such as {{ 0 = 0.23, 5 = 0.74 }}";

    public override object Accept(object toml, Origin origin)
    {
        if (toml is not IReadOnlyDictionary<string, object> { Count: > 0 } table)
        {
            return toml is Lte ? OfLte : throw Refuse(toml, origin);
        }

        var efficiencies = new Dictionary<int, double>();
        foreach (var (name, value) in table)
        {
            var efficiency = value switch { long whole => whole, double number => number, _ => double.NaN };
            if (!int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out var mcs) || mcs > PacketKeys.HighestMcs
                || efficiency is not (> 0 and <= Most) || !efficiencies.TryAdd(mcs, efficiency))
            {
                throw Refuse(toml, origin);
            }
        }

        return efficiencies;
    }

    public override object ToToml(object value) => value == OfLte ? Lte : ((IReadOnlyDictionary<int, double>)value)
        .ToDictionary(row => row.Key.ToString(CultureInfo.InvariantCulture), row => (object)row.Value);
}
