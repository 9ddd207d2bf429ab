using System.Reflection;

namespace D2DEmu.Emulation.Messages;

/// <summary>The table of messages. A kind's number goes into draws and traces, so new ones are added at the end.</summary>
internal enum MessageKind
{
    /// <summary>eNB to every device of its cell, as system information on the PDSCH.</summary>
    [Message(Direction.Downlink, typeof(Broadcast), bits: 48)]
    Broadcast,

    /// <summary>Any device to its eNB.</summary>
    [Message(Direction.Uplink, typeof(LocationUpdate), bits: 96)]
    Location,

    /// <summary>eNB to transmitter, on the PDCCH; in a scheduled pool, also to the receiver.</summary>
    [Message(Direction.Downlink, typeof(Grant), bits: 56)]
    Grant,

    /// <summary>Transmitter to receiver, on the PSBCH.</summary>
    [Message(Direction.Sidelink, typeof(Sync), bits: 40)]
    Sync,

    /// <summary>Receiver to transmitter, on the PSCCH.</summary>
    [Message(Direction.Sidelink, typeof(Report), bits: 56)]
    Report,

    /// <summary>Receiver to eNB, under a central scheme. Each gain adds <see cref="GainReport.BitsPerGain"/>.</summary>
    [Message(Direction.Uplink, typeof(GainReport), bits: 56)]
    Gains,

    /// <summary>eNB to transmitter or CUE, under a central scheme. A wide one adds <see cref="PowerCommand.WideBits"/>.</summary>
    [Message(Direction.Downlink, typeof(PowerCommand), bits: 40)]
    Command,

    /// <summary>Receiver to transmitter: the ACK or NACK after each transmission of a block. Answers never use the pool.</summary>
    [Message(Direction.Sidelink, typeof(HarqAnswer), bits: 16)]
    Harq,

    /// <summary>Transmitter to eNB, where the cell relays: a switch between the direct and the cellular mode.</summary>
    [Message(Direction.Uplink, typeof(ModeRequest), bits: 24)]
    Mode,
}

/// <summary>The control channel of a message, which also settles its two ends. The numbers go into draws.</summary>
internal enum Direction
{
    Uplink = -1,
    Sidelink = -2,
    Downlink = -3,
}

/// <summary>A row of the table.</summary>
[AttributeUsage(AttributeTargets.Field)]
internal sealed class MessageAttribute(Direction direction, Type body, int bits) : Attribute
{
    public Direction Direction => direction;

    public Type Body => body;

    /// <summary>What one message adds to the signaling load.</summary>
    public int Bits => bits;
}

/// <summary>Reads the table.</summary>
internal static class MessageKinds
{
    public static readonly MessageKind[] All = Enum.GetValues<MessageKind>();

    private static readonly MessageAttribute[] Rows =
        Array.ConvertAll(All, kind => typeof(MessageKind).GetField(kind.ToString())!.GetCustomAttribute<MessageAttribute>()!);

    public static int Count => All.Length;

    public static MessageAttribute Row(this MessageKind kind) => Rows[(int)kind];

    public static MessageKind Carrying<TBody>() => All.Single(kind => kind.Row().Body == typeof(TBody));

    /// <summary>A message's sender and recipient, given the name of the device that it is addressed by.</summary>
    public static (string From, string To) Ends(this MessageKind kind, string device) => kind.Row().Direction switch
    {
        Direction.Uplink => (device, "enb"),
        Direction.Downlink => ("enb", device),
        _ => (device == "tx" ? "rx" : "tx", device),
    };
}
