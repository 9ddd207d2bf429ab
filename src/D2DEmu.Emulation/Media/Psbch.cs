using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Media;

/// <summary>Carries Sync where there is a pool. A Sync must be decoded against noise, then meets the sidelink's delay and loss.</summary>
internal sealed class Psbch(MessageStream<Sync> stream, ControlChannel sidelink, PscchPool pool, Func<Address, int> slotOf) : IMedium<Sync>
{
    private readonly DelayMedium<Sync> processing = new(stream, sidelink);

    public void Carry(in Envelope<Sync> message, int now)
    {
        var draws = message.Address.Draws.For(Purpose.Psbch).For(now);
        var snr = pool.Plan.PowerMw * pool.Radio.OwnGain(slotOf(message.Address), draws) / pool.Radio.NoiseMw;
        if (DecodingCurve.Psbch.Decodes(snr, draws))
        {
            processing.Carry(message, now);
        }
        else
        {
            stream.CountSent(message);
            stream.Lose(message, now, LossCause.Noise);
        }
    }

    public void Deliver(int now) => processing.Deliver(now);

    public void ShowInFlight() => processing.ShowInFlight();
}
