using System.Runtime.InteropServices;

namespace D2DEmu.Cli;

/// <summary>A Python policy at the eNB: turns a cell into bytes, and bytes into a decision. Its other end is _cell.py.</summary>
/// <param name="pipe">Carries them.</param>
/// <param name="scenario">It says what the policy needs.</param>
/// <param name="first">The replication, or the first drop.</param>
internal sealed class CellPolicy(PolicyPipe pipe, Scenario scenario, int first) : ObservingController(first)
{
    private readonly EnbNeeds needs = scenario.Parts.OwnEnb!;

    private readonly bool fadesPerResource =
        scenario.Get(ChannelKeys.FadingPerResource) && scenario.Get(ChannelKeys.Fading) != FadingKind.None;

    private readonly List<float> question = [];
    private int? replication;

    public override void Dispose()
    {
    }

    protected override CellDecision Choose(CellView cell)
    {
        var bands = needs.Bands(fadesPerResource, cell.Cues.Count);
        ReadOnlySpan<double> numbers =
        [
            cell.Replication != replication ? 1 : 0, cell.Links.Count, cell.Cues.Count, bands, cell.Site, cell.Replication, cell.TimeMs,
            cell.Device.NoiseMw, cell.EnbNoiseMw, cell.Device.MaxPowerMw, cell.TargetSinr, cell.CueTargetSinr, cell.Headroom,
            cell.At.X, cell.At.Y,
        ];
        replication = cell.Replication;
        question.Clear();
        question.AddRange(MemoryMarshal.Cast<double, float>(numbers));
        WriteDevices(cell);
        if (needs.Gains != EnbGains.None)
        {
            WriteGains(cell, bands);
        }

        var answer = MemoryMarshal.Cast<byte, double>(pipe.Ask(Frame.Decide, MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(question))));
        return new CellDecision
        {
            Resources = Next(ref answer, value => (int)value),
            PowersMw = Next(ref answer, value => value),
            CuePowersMw = Next(ref answer, value => value),
            Cellular = Next(ref answer, value => value != 0),
        };
    }

    protected override Exception Fault(string deed, Exception? cause = null) => new RunStoppedException($"The policy {deed}", cause);

    /// <summary>A list is its length, or −1 if it is left out, and then its values. NaN is null.</summary>
    private static T?[]? Next<T>(ref ReadOnlySpan<double> answer, Func<double, T> read)
        where T : struct
    {
        var list = answer[0] < 0 ? null : new T?[(int)answer[0]];
        for (var i = 0; i < list?.Length; i++)
        {
            list[i] = double.IsNaN(answer[1 + i]) ? null : read(answer[1 + i]);
        }

        answer = answer[(1 + (list?.Length ?? 0))..];
        return list;
    }

    private void WriteDevices(CellView cell)
    {
        foreach (var link in cell.Links)
        {
            ReadOnlySpan<int> whole = [link.Id, link.Resource, link.InCell == true ? 1 : 0, link.IsCellular ? 1 : 0];
            question.AddRange(MemoryMarshal.Cast<int, float>(whole));
            Write(link.Tx);
            Write(link.Rx);
            question.Add((float)link.AgeMs);
        }

        foreach (var cue in cell.Cues)
        {
            Write(cue.At);
            question.Add((float)cue.MaxPowerMw);
            question.Add((float)(cue.Gain ?? double.NaN));
        }
    }

    private void WriteGains(CellView cell, int bands)
    {
        foreach (var link in cell.Links)
        {
            Write(link.Gain, bands);
            Write(link.ToEnb, bands);
            Write(link.FromCues, cell.Cues.Count);
        }

        foreach (var link in needs.Gains == EnbGains.All ? cell.Links : [])
        {
            for (var band = 0; band < bands; band++)
            {
                Write(band < link.Gain.Length ? link.FromLinks(band) : [], cell.Links.Count);
            }
        }
    }

    private void Write((double X, double Y)? at)
    {
        question.Add((float)(at?.X ?? double.NaN));
        question.Add((float)(at?.Y ?? double.NaN));
    }

    private void Write(ReadOnlySpan<float> gains, int count)
    {
        question.AddRange(gains[..Math.Min(gains.Length, count)]);
        for (var unknown = gains.Length; unknown < count; unknown++)
        {
            question.Add(float.NaN);
        }
    }
}
