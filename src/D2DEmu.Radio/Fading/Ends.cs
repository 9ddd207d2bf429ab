namespace D2DEmu.Radio;

/// <summary>One end of each of sixteen paths, as fading sees it.</summary>
/// <param name="Key">Tells the device from all others.</param>
/// <param name="Travel">How far it has gone, in 4096ths of a wavelength. Used only where each device has its own Doppler.</param>
internal readonly record struct Ends(Words Key, Words Travel);
