namespace D2DEmu.Radio;

/// <summary>One end of each of sixteen paths, as fading sees it.</summary>
/// <param name="Key">Tells the device from all others.</param>
/// <param name="Travel">How far the device had gone when the <see cref="TtiBlock"/> began, in 4096ths of a wavelength.</param>
/// <param name="TravelPerTti">How fast the device goes on from there.</param>
internal readonly record struct Ends(Words Key, Words Travel, Floats TravelPerTti = default);
