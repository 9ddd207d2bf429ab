namespace D2DEmu.Emulation;

internal enum MessageKind
{
    Broadcast,
    Location,
    Grant,
    Sync,
    Report,

    /// <summary>Centralized control: what a receiver hears of every transmitter on its resource.</summary>
    Gains,

    /// <summary>Centralized control: the power that the eNB chose.</summary>
    Command,
}

internal static class MessageKinds
{
    public static readonly int Count = Enum.GetValues<MessageKind>().Length;
}
