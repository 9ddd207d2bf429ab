namespace D2DEmu.Radio;

/// <summary>Converts power ratios. The same functions take dBm to mW and back.</summary>
internal static class Decibels
{
    public static double ToRatio(double db) => PortableMath.Exp(db * (PortableMath.Ln10 / 10));

    public static double FromRatio(double ratio) => PortableMath.Log(ratio) * (10 / PortableMath.Ln10);
}
