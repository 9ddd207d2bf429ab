using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.Schemes;
using D2DEmu.Emulation.World;

namespace D2DEmu.Emulation.Running;

/// <summary>A link that an eNB serves, as it truly is.</summary>
internal readonly record struct TrueLink(int Id, Pair Pair, int Resource, bool IsCellular = false);

/// <summary>The <see cref="CellView"/> of an eNB that knows the truth. Drops, <c>ideal</c> mode and a warm start use it.</summary>
internal static class TrueCells
{
    public static CellView ViewOf(Network world, EnbConstants constants, EnbNeeds needs, (int Replication, int Site, int Tti) at,
        TrueLink[] links)
    {
        var reports = new GainReport?[links.Length];
        float[]? cueGains = null;
        if (needs.KeepsGrants)
        {
            foreach (var sharing in Enumerable.Range(0, links.Length).GroupBy(place => links[place].Resource))
            {
                Measure(sharing.Key, [.. sharing]);
            }
        }
        else if (needs.Gains != EnbGains.None)
        {
            cueGains = Measure(0, [.. Enumerable.Range(0, links.Length)]).CuesToEnb;
        }

        var cues = world.CuesOf(at.Site);
        var (cueViews, linkViews) = (new CueView[cues.Count], new LinkView[links.Length]);
        for (var i = 0; i < cueViews.Length; i++)
        {
            var cue = cues[i];
            cueViews[i] =
                new CueView { At = cue.Present ? (cue.At.X, cue.At.Y) : null, MaxPowerMw = world.UsualPowerMw(cue), Gain = cueGains?[i] };
        }

        for (var i = 0; i < links.Length; i++)
        {
            var pair = links[i].Pair;
            linkViews[i] = new LinkView(links[i].Id, pair.Name, links[i].Resource, reports[i])
            {
                InCell = pair.Where.InCell,
                IsCellular = links[i].IsCellular,
                Tx = (pair.TxAt.X, pair.TxAt.Y),
                Rx = (pair.RxAt.X, pair.RxAt.Y),
            };
        }

        return new CellView(constants, at.Replication, at.Site, at.Tti, cueViews, linkViews);

        GainMeter Measure(int resource, int[] places)
        {
            var meter = new GainMeter(world, needs, (at.Site, resource),
                Array.ConvertAll(places, place => links[place].Pair.Slot), Array.ConvertAll(places, place => links[place].Id), at.Tti);
            meter.ExpectAll();
            for (var i = 0; i < places.Length; i++)
            {
                reports[places[i]] = meter.ReportOf(i, links[places[i]].Resource);
            }

            return meter;
        }
    }
}
