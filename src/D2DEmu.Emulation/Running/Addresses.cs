using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.World;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Running;

/// <summary>The address of a link's transmitter or receiver. Nodes see only the <see cref="Address"/>, which does not lead here.</summary>
internal sealed class LinkEnd(Link link, Role role, Draws draws) : Address(role, draws)
{
    public Link Link => link;

    public override string Name => Role == Role.Transmitter ? "tx" : "rx";

    public override int Site => link.Site;
}

internal sealed class CueAddress(Cue cue) : Address(Role.Cue, cue.Body.Draws)
{
    public Cue Cue => cue;

    public override string Name => cue.Name;

    public override int Site => cue.Site;
}

internal static class Addresses
{
    extension(Address address)
    {
        /// <summary>The link that this address is an end of. The address must not be a CUE's.</summary>
        public Link Link => ((LinkEnd)address).Link;
    }
}
