using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Running;
using D2DEmu.Emulation.Schemes;

namespace D2DEmu.Emulation.Controllers;

/// <summary>
/// Lets a user's algorithm settle a drop. The algorithm sees a short replication with ideal signaling: each round is a TTI, whose report
/// has the SINR of the round before.
/// </summary>
internal sealed class DropRounds(ObservingController controller) : IDisposable
{
    public void Dispose() => controller.Dispose();

    /// <summary>An algorithm at the eNB is asked just once for each cell.</summary>
    public CellDecision Decide(CellView cell)
    {
        controller.Drop = cell.Replication;
        return controller.Decide(cell);
    }

    /// <summary>Asks for all links at once, until a round changes nothing. Then the links end.</summary>
    public void Settle(Drop drop, int index)
    {
        controller.Drop = index;
        var device = DeviceConstants.Of(drop.Rules.Scenario, index);
        int[] ids = [.. Enumerable.Range(0, drop.Grants.Length).Where(id => drop.IsDirect(drop.World.Pairs[id]))];
        var links = new Observation[ids.Length];
        var decisions = new Decision[ids.Length];
        var (round, surveyor) = (0, Surveyor.Of(drop.World));
        for (var moved = true; moved; round++)
        {
            if (round > FrozenChannel.MostRounds)
            {
                drop.IsCutOff = true;
                break;
            }

            for (var i = 0; i < ids.Length; i++)
            {
                var link = drop.Links[i];
                links[i] = Observe(drop, link, ids[i], device, round) with { Survey = surveyor?.Measure(link.Slot, link.Grant.Site) };
            }

            controller.Decide(round, links, [], decisions);
            moved = Apply(drop, decisions) || round == 0;
            if (moved)
            {
                drop.Radio.Measure();
            }
        }

        controller.Decide(round, [], ids, []);
    }

    private static Observation Observe(Drop drop, in FrozenLink link, int id, DeviceConstants device, int round)
    {
        var powerMw = drop.PowersMw[link.Slot];
        var known = new Knowledge
        {
            Rules = drop.Rules,
            Cell = drop.Cells[link.Grant.Site],
            EnbDistanceM = link.Grant.EnbDistanceM,
            Report = new Report(round, drop.Radio.KnownGain(link.Slot), link.DistanceM,
                powerMw > 0 ? drop.Radio.Pairs.Sinr[link.Slot] : float.NaN),
        };
        return Observations.Of(known, device, round) with
        {
            Id = id,
            Name = drop.World.Pairs[id].Name,
            IsFirst = round == 0,
            IsReportFresh = true,
            LastPowerMw = powerMw,
            Site = link.Grant.Site,
            Resource = drop.Radio.Pairs.Resource[link.Slot],
            GrantedResource = link.Grant.Resource,
            ResourceCount = drop.World.CuesOf(link.Grant.Site).Count,
        };
    }

    /// <summary>Returns whether anything changed.</summary>
    private static bool Apply(Drop drop, Decision[] decisions)
    {
        var moved = false;
        for (var i = 0; i < decisions.Length; i++)
        {
            var slot = drop.Links[i].Slot;
            var resource = decisions[i].Resource ?? drop.Links[i].Grant.Resource;
            moved |= decisions[i].PowerMw != drop.PowersMw[slot] || resource != drop.Radio.Pairs.Resource[slot];
            drop.PowersMw[slot] = decisions[i].PowerMw;
            drop.Radio.Assign(slot, resource);
        }

        return moved;
    }
}
