using D2DEmu.Emulation.Scenarios;

namespace D2DEmu.Emulation.Messages;

/// <summary>
/// Receiver to eNB: the gains that the eNB's algorithm needs, in one TTI. Those into the eNB travel with them, and take no bits.
/// </summary>
/// <param name="Tti">When they were measured.</param>
/// <param name="Site">The eNB that it was sent to.</param>
/// <param name="Resource">The resource that the link was on.</param>
/// <param name="Needs">What was asked for.</param>
/// <param name="Cues">How many CUEs were heard: all, or only the resource's if the links keep their grants.</param>
/// <param name="Bands">How many gains each path from a link has.</param>
/// <param name="Sources">The ids of the links whose transmitters were heard.</param>
/// <param name="OwnPlace">Which of those is the link itself.</param>
internal sealed record GainReport(int Tti, int Site, int Resource, EnbNeeds Needs, int Cues, int Bands, int[] Sources, int OwnPlace)
{
    public const int BitsPerGain = 24;

    /// <summary><see cref="FromCues"/>, <see cref="FromLinks"/>, <see cref="ToEnb"/> and <see cref="CuesToEnb"/>, in this order.</summary>
    public float[] Gains { get; } = new float[(2 * Cues) + (Bands * (Sources.Length + 1))];

    /// <summary>How many of the gains the receiver has measured, and pays for.</summary>
    public int Sent => Cues + (Bands * Sources.Length);

    public Span<float> FromCues => Gains.AsSpan(0, Cues);

    /// <summary>By [source * bands + band].</summary>
    public Span<float> FromLinks => Gains.AsSpan(Cues, Bands * Sources.Length);

    public Span<float> Own => FromLinks.Slice(OwnPlace * Bands, Bands);

    public Span<float> ToEnb => Gains.AsSpan(Sent, Bands);

    public Span<float> CuesToEnb => Gains.AsSpan(Sent + Bands);
}
