using System.Runtime.InteropServices;

namespace D2DEmu.Studies;

/// <summary>Records messages. Most are periodic and meet a steady delay, so one row stands for a whole series of them.</summary>
internal sealed class MessageRecorder(IRunView run, RowBatch batch)
{
    private readonly Dictionary<Address, Party> parties = [];
    private readonly Dictionary<string, int> cueIds =
        run.World.Cues.Select((cue, number) => (cue.Name, TraceSchema.IdOfCue(number))).ToDictionary();

    public void Add(in MessageRecord message)
    {
        var party = CollectionsMarshal.GetValueRefOrAddDefault(parties, message.Address, out _) ??=
            new Party(IdOf(message), message.Address.Role == Role.Receiver);
        ref var series = ref party.Series[(int)message.Kind];
        var (delay, gap) = (message.EndTti - message.SentTti ?? -1, message.SentTti - series.LastTti);
        var alike = series.Delay == delay && series.Fate == message.Fate && series.Counted == message.Counted
            && series.Cause == message.Cause;
        if (alike && series.Count is > 0 and < TraceSchema.LongestSeries && (series.Count == 1 ? gap >= 0 : gap == series.Every))
        {
            (series.Count, series.Every, series.LastTti) = (series.Count + 1, gap, message.SentTti);
            return;
        }

        Write(party, (int)message.Kind);
        series = new Series
        {
            Count = 1,
            LastTti = message.SentTti,
            Delay = delay,
            Fate = message.Fate,
            Cause = message.Cause,
            Counted = message.Counted,
        };
    }

    /// <summary>Ends every series, so that the trace holds all messages so far.</summary>
    public void Flush()
    {
        foreach (var (device, party) in parties)
        {
            for (var kind = 0; kind < MessageKinds.Count; kind++)
            {
                Write(party, kind);
            }

            if (device.Gone)
            {
                parties.Remove(device);
            }
        }
    }

    private int IdOf(in MessageRecord message) => message.Address is LinkEnd end ? end.Link.Id : cueIds[message.Address.Name];

    private void Write(Party party, int kind)
    {
        ref var series = ref party.Series[kind];
        if (series.Count > 0)
        {
            var ttiMs = run.Timing.TtiMs;
            batch[TraceSchema.MessageRows].Add(run.Index, (series.LastTti - ((series.Count - 1) * series.Every)) * ttiMs, party.Id,
                party.IsRx ? 1 : 0, kind, (int)series.Fate, series.Counted ? 1 : 0,
                series.Delay < 0 ? double.NaN : series.Delay * ttiMs, series.Count, series.Every * ttiMs, (int?)series.Cause ?? double.NaN);
            series.Count = 0;
        }
    }

    private struct Series
    {
        public int Count, LastTti, Every, Delay;
        public MessageFate Fate;
        public LossCause? Cause;
        public bool Counted;
    }

    private sealed record Party(int Id, bool IsRx)
    {
        public Series[] Series { get; } = new Series[MessageKinds.Count];
    }
}
