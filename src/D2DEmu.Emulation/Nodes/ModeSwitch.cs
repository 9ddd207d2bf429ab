using D2DEmu.Emulation.Messages;

namespace D2DEmu.Emulation.Nodes;

/// <summary>A transmitter's side of mode switching in a cell that relays: what it has still to tell the eNB, and what the eNB granted.</summary>
internal sealed class ModeSwitch
{
    private bool isCellular;
    private int switchedAt, nextRequestTti;

    /// <summary>The resource on which the pair takes turns; null unless it is relayed.</summary>
    public int? RelayResource { get; private set; }

    public bool IsAnswered { get; private set; } = true;

    /// <summary>The pair gives up any turns at once, and owes the eNB a request.</summary>
    public void OnSwitch(bool toCellular, int now)
    {
        isCellular = toCellular;
        switchedAt = nextRequestTti = now;
        RelayResource = null;
        IsAnswered = false;
    }

    /// <summary>A grant from before the eNB heard of the switch does not count.</summary>
    public void OnAnswer(ModeAnswer answer)
    {
        var isCurrent = answer.RequestTti >= switchedAt;
        RelayResource = isCellular && isCurrent ? answer.RelayResource : null;
        IsAnswered = isCellular ? RelayResource is not null : IsAnswered || isCurrent;
    }

    /// <summary>A relay resource holds at one eNB only.</summary>
    public void OnHandover() => RelayResource = null;

    /// <summary>The request to send in this TTI, if one is due. An unanswered request goes again after each period.</summary>
    public ModeRequest? TakeRequest(int site, int periodTtis, int now)
    {
        if (IsAnswered || now < nextRequestTti)
        {
            return null;
        }

        nextRequestTti = now + periodTtis;
        return new ModeRequest(now, site, isCellular);
    }
}
