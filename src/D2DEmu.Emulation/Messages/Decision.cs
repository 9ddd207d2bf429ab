namespace D2DEmu.Emulation.Messages;

/// <summary>What a user's algorithm tells its transmitter. The algorithm runs in the device, so a decision crosses no channel.</summary>
/// <param name="PowerMw">Finite and at least zero, which is silence. P_max caps it.</param>
/// <param name="Resource">One of the cell's resources, from 0; null for the resource that the eNB granted.</param>
internal readonly record struct Decision(float PowerMw, int? Resource = null);
