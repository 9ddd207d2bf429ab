using System.Runtime.CompilerServices;
using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Scenarios;

namespace D2DEmu.Emulation.Nodes;

/// <summary>The transport block that a HARQ process holds.</summary>
internal struct Block
{
    public BlockFormat Format;
    public Payload Payload;

    /// <summary>The TTI of the block's first transmission, which no other block of the link shares.</summary>
    public int FirstTti;

    /// <summary>The block's transmissions so far, and the most that it gets.</summary>
    public int Transmissions, MostTransmissions;

    /// <summary>Whether the flow has been told the block's fate. This is the truth, which the sender must not act on.</summary>
    public bool IsSettled;

    public readonly bool IsFirst => Transmissions == 1;

    public readonly bool IsLast => Transmissions == MostTransmissions;
}

/// <summary>The sending end of a <see cref="Hop"/>: stop-and-wait HARQ processes, filled from the flow at the MCS of the link adaptation.</summary>
internal sealed class HarqTransmitter(PacketSettings settings, Flow flow)
{
    public const int NoProcess = -1;

    private Block[] blocks = new Block[settings.Processes];

    // A stack of the processes that hold no block.
    private int[] free = [.. Enumerable.Range(0, settings.Processes).Reverse()];
    private int freeCount = settings.Processes, droppedAt;

    // The processes whose blocks must be sent again, the oldest block first.
    private readonly PriorityQueue<int, int> due = new();

    public PacketSettings Settings { get; private set; } = settings;

    public LinkAdaptation Adaptation { get; } = new(settings.OuterLoop);

    /// <summary>Answers so far. A lost answer counts as a NACK.</summary>
    public long Acks { get; private set; }

    /// <inheritdoc cref="Acks"/>
    public long Nacks { get; private set; }

    /// <summary>Blocks that are unanswered, or wait to be sent again.</summary>
    public int BlocksOut => blocks.Length - freeCount;

    public bool HasBlockToSend => due.Count > 0 || (freeCount > 0 && flow.HasBits);

    /// <summary>Whether bits wait only because every process holds an unanswered block.</summary>
    public bool IsStalled => freeCount == 0 && due.Count == 0 && flow.HasBits;

    public ref Block this[int process] => ref blocks[process];

    /// <summary>An event has changed the settings.</summary>
    public void Configure(PacketSettings next)
    {
        Settings = next;
        Adaptation.Configure(next.OuterLoop);
    }

    /// <summary>Doubles the processes, which must all be in use.</summary>
    /// <returns>How many there now are.</returns>
    public int AddProcesses()
    {
        freeCount = blocks.Length;
        Array.Resize(ref blocks, 2 * freeCount);
        free = [.. Enumerable.Range(0, blocks.Length).Reverse()];
        return blocks.Length;
    }

    /// <summary>Frees every process, as a switch of mode does. Answers to the dropped blocks will be ignored.</summary>
    public void DropBlocks(int now)
    {
        due.Clear();
        free = [.. Enumerable.Range(0, blocks.Length).Reverse()];
        (freeCount, droppedAt) = (blocks.Length, now);
    }

    /// <summary>Sends this TTI's block, if there is one.</summary>
    /// <returns>The block's process, or <see cref="NoProcess"/>.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Send(float powerMw, int now)
    {
        if (!HasBlockToSend)
        {
            return NoProcess;
        }

        var process = due.Count > 0 ? due.Dequeue() : NewBlock(powerMw, now);
        blocks[process].Transmissions++;
        Adaptation.OnTransmission(powerMw, now);
        if (Settings.IsBlind)
        {
            RepeatOrFree(process, wantsMore: true);
        }

        return process;
    }

    /// <summary>An ACK frees the block's process. After a NACK the block is due again, unless that was its last transmission.</summary>
    /// <remarks>A lost answer comes here as a NACK.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void OnAnswer(HarqAnswer answer)
    {
        if (answer.Tti < droppedAt)
        {
            return;
        }

        Acks += answer.IsAck ? 1 : 0;
        Nacks += answer.IsAck ? 0 : 1;
        if (blocks[answer.Process].IsFirst)
        {
            Adaptation.OnFirstAnswer(answer.IsAck, blocks[answer.Process].Format);
        }

        RepeatOrFree(answer.Process, wantsMore: !answer.IsAck);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NewBlock(float powerMw, int now)
    {
        var process = free[--freeCount];
        ref var block = ref blocks[process];
        block.Format = Adaptation.Choose(Settings.Formats, powerMw);
        block.Payload = flow.Fill(block.Format.Bits);
        block.FirstTti = now;
        block.Transmissions = 0;
        block.IsSettled = false;
        block.MostTransmissions = Settings.Transmissions;
        return process;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RepeatOrFree(int process, bool wantsMore)
    {
        if (wantsMore && !blocks[process].IsLast)
        {
            due.Enqueue(process, blocks[process].FirstTti);
        }
        else
        {
            // A rule that gives a block up early must not leave its packets pending. A blind block is freed before it is received.
            if (!blocks[process].IsSettled && !Settings.IsBlind)
            {
                flow.OnFailed(blocks[process].Payload);
            }

            free[freeCount++] = process;
        }
    }
}
