using D2DEmu.Radio;

namespace D2DEmu.Emulation.Scenarios;

/// <summary>The contents of <c>packets.log</c>.</summary>
/// <param name="GapsMs">The time before each packet. The first has the mean of the others, for wrapping round.</param>
/// <param name="SizesBytes">One for each gap.</param>
/// <param name="Warnings">What the user should know about how the file was read.</param>
internal sealed record PacketLog(IReadOnlyList<double> GapsMs, IReadOnlyList<int> SizesBytes, IReadOnlyList<string> Warnings);

/// <summary>The contents of <c>packets.curves</c>.</summary>
/// <param name="Table">By rising efficiency; never empty.</param>
/// <param name="Warnings">What the user should know about how the file was read.</param>
internal sealed record LinkCurves(IReadOnlyList<Mcs> Table, IReadOnlyList<string> Warnings);

/// <summary>Packets from outside, in place of some links' traffic: a bridge's datagrams, or a trace's record of them.</summary>
internal interface IDatagramSource
{
    /// <summary>The names of the links that this source feeds.</summary>
    IReadOnlyCollection<string> Links { get; }

    /// <summary>Called whenever one of the <see cref="Links"/> forms.</summary>
    DatagramFeed Open(string link);
}

/// <summary>The sizes in bytes of the datagrams that reach a link in a TTI. Called once per TTI; valid until the next call.</summary>
internal delegate ReadOnlySpan<int> DatagramFeed(int tti);
