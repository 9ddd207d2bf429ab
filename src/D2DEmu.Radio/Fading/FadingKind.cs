namespace D2DEmu.Radio;

/// <summary>How a path's |h|² goes on in time.</summary>
internal enum FadingKind
{
    /// <summary>h has the autocorrelation J0(2π·f·τ).</summary>
    Clarke,

    /// <summary>A fresh draw in every TTI.</summary>
    Iid,

    /// <summary>One draw for the run.</summary>
    Static,

    /// <summary>|h|² = 1.</summary>
    None,
}
