using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

/// <summary>A hop by itself: give its HARQ pair the SINRs of your choice, and see what becomes of a packet.</summary>
internal sealed class HarqTests
{
    private const float Hopeless = 1e-9f, Perfect = 1e9f;

    [Test]
    public void A_nack_has_the_block_sent_again()
    {
        var (hop, fates) = HopWithOnePacket("packets.transmissions=2");

        Assert.That(new[] { SendAndAnswer(hop, Hopeless, now: 0), SendAndAnswer(hop, Perfect, now: 1) }, Is.EqualTo(new[] { false, true }));
        Assert.That(fates, Is.EqualTo(new[] { PacketFate.Delivered }));
        Assert.That(hop.Send(powerMw: 1, now: 2), Is.Zero, "Nothing is left to send.");
    }

    [Test]
    public void A_packet_is_lost_with_its_blocks_last_transmission()
    {
        var (hop, fates) = HopWithOnePacket("packets.transmissions=2");

        SendAndAnswer(hop, Hopeless, now: 0);
        Assert.That(fates, Is.Empty);
        SendAndAnswer(hop, Hopeless, now: 1);
        Assert.That(fates, Is.EqualTo(new[] { PacketFate.LostRadio }));
    }

    [Test]
    public void A_block_that_its_sender_gives_up_undecoded_loses_its_packet()
    {
        var (hop, fates) = HopWithOnePacket("packets.transmissions=4");

        hop.Send(powerMw: 1, now: 0);
        hop.Tx.OnAnswer(hop.Receive(Hopeless, gain: 1, now: 0) with { IsAck = true });
        Assert.That(fates, Is.EqualTo(new[] { PacketFate.LostRadio }));
    }

    private static (Hop Hop, List<PacketFate> Fates) HopWithOnePacket(string options)
    {
        List<PacketFate> fates = [];
        var flow = new PacketFlow(limit: 10, deadlineTtis: 100, (_, fate) => fates.Add(fate));
        flow.Offer(new Packet(Number: 0, ArrivalTti: 0, Bytes: 1, Counted: true));
        return (new Hop(new PacketSettings(Dense($"packets.traffic=periodic {options}")), flow, Scenario.Default.DrawsOf(0)), fates);
    }

    private static bool SendAndAnswer(Hop hop, float sinr, int now)
    {
        hop.Send(powerMw: 1, now);
        var answer = hop.Receive(sinr, gain: 1, now);
        hop.Tx.OnAnswer(answer);
        return answer.IsAck;
    }
}
