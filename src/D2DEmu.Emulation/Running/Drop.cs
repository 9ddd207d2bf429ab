using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Nodes;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.Schemes;
using D2DEmu.Emulation.World;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Running;

/// <summary>One snapshot of positions and fading, in which links know their true distances and their cell's density.</summary>
internal sealed class Drop : FrozenChannel
{
    private HashSet<Pair>? sentToCellular;

    /// <param name="plan">From <see cref="Frozen"/>.</param>
    /// <param name="rules">The rules of the plan's scenario; for this thread only.</param>
    /// <param name="index">The drop's number. The replication of the same number starts from the same layout.</param>
    /// <param name="settle">Picks the powers and measures their SINRs, in place of the scheme.</param>
    /// <param name="decide">A user's algorithm at the eNB.</param>
    public Drop(WorldPlan plan, DeviceRules rules, long index, Action<Drop>? settle = null, Func<CellView, CellDecision>? decide = null)
    {
        Rules = rules;
        World = new Network(plan, plan.Scenario.DrawsOf(index));
        World.Populate(index);
        World.Fade(0);

        // A matching overrides every grant, so no allocation need be solved for it.
        Grants = PerfectKnowledge.Grants(World, [.. World.Pairs.Select(pair => pair.Where.Site)], 0,
            rules.Scheme is MatchingScheme ? Allocations.All[0] : null);
        var commands = rules.Needs is null ? null : Command(decide ?? rules.Central!.Decide, (int)index);
        var links = new List<FrozenLink>(Grants.Length);
        for (var i = 0; i < Grants.Length; i++)
        {
            var slot = World.Pairs[i].Slot;
            Radio.Assign(slot, commands?[i].IsLeftOut == true ? RadioPairs.NoResource : commands?[i].Resource ?? Grants[i].Resource);
            if (IsDirect(World.Pairs[i]) && commands?[i].PowerMw is { } commandedMw)
            {
                PowersMw[slot] = Math.Min(commandedMw, (float)rules.Power.MaxPowerMw);
            }
            else if (IsDirect(World.Pairs[i]))
            {
                links.Add(new FrozenLink(slot, Radio.Pairs.LengthM[slot], Grants[i]));
            }
        }

        if (rules.Modes.Relays)
        {
            Relay();
        }

        Links = [.. links];
        Cells = PerfectKnowledge.Cells(World, plan.Scenario);
        Updates = new int[Radio.Pairs.Sinr.Length];
        settle ??= FastPathGuard.Allows(plan.Scenario) && decide is null ? rules.Scheme.SettleFast : rules.Scheme.Settle;
        settle(this);
        if (rules.Senses)
        {
            MoveToQuietResources(commands);
            StartOver();
            settle(this);
        }
    }

    /// <summary>The drop's world, whose channel holds the final powers and SINRs.</summary>
    public Network World { get; }

    /// <summary>One for each of the world's pairs.</summary>
    public Grant[] Grants { get; }

    /// <summary>The moves of the cell's links under <c>sensing</c>.</summary>
    public int ResourceChanges { get; private set; }

    public override DeviceRules Rules { get; }

    public override RadioChannel Radio => World.Channel;

    public override FrozenLink[] Links { get; }

    public override CellValues[] Cells { get; }

    public override int[] Updates { get; }

    /// <summary>The scenario as a drop sees it: fading stands still, and signaling is perfect.</summary>
    public static Scenario Frozen(Scenario scenario) => scenario.With(
        new Assignment(SignalingKeys.Mode, SignalingMode.Ideal, default),
        new Assignment(ChannelKeys.Fading,
            scenario.Get(ChannelKeys.Fading) == FadingKind.None ? FadingKind.None : FadingKind.Static, default));

    public LinkState StateOf(Pair pair) => !IsDirect(pair) ? LinkState.Cellular
        : Rules.Scheme.IsLoop ? LinkState.Maintaining
        : PowersMw[pair.Slot] > 0 ? LinkState.Active : LinkState.Gated;

    public bool IsDirect(Pair pair) => sentToCellular?.Contains(pair) != true
        && Rules.Modes.Select(pair.LengthM, World.Layout.DistanceTo(pair.Where.Site, pair.TxAt), present: null) == Mode.Direct;

    /// <summary>Links move in the order of their numbers, each to the resource that is quietest with all powers as they are.</summary>
    /// <param name="commands">A link whose resource the eNB has decided stays.</param>
    private void MoveToQuietResources(PowerCommand[]? commands)
    {
        const int MostSensingRounds = 10;
        var (heardMw, moved) = (Array.Empty<double>(), true);
        for (var round = 0; round < MostSensingRounds && moved; round++)
        {
            moved = false;
            foreach (var (pair, grant) in World.Pairs.Zip(Grants)
                .Where((link, i) => IsDirect(link.First) && commands?[i] is null or { Resource: null, IsLeftOut: false }))
            {
                Array.Resize(ref heardMw, grant.Resources);
                Radio.InterferenceByResource(pair.Slot, heardMw);
                if (ResourceSensor.Quietest(heardMw) is var quietest && quietest != Radio.Pairs.Resource[pair.Slot])
                {
                    Radio.Assign(pair.Slot, quietest);
                    ResourceChanges += pair.Where.InCell ? 1 : 0;
                    moved = true;
                }
            }
        }
    }

    /// <summary>Leaves the links silent on their present resources, as a scheme expects to find them.</summary>
    private void StartOver()
    {
        Array.Clear(Updates);
        foreach (ref var link in Links.AsSpan())
        {
            link = link with { Grant = link.Grant with { Resource = Radio.Pairs.Resource[link.Slot] } };
            PowersMw[link.Slot] = 0;
        }
    }

    /// <summary>Gives each cellular pair its resource, and each resource to one of its senders, drawn with equal chances.</summary>
    private void Relay()
    {
        var loads = World.Layout.Sites.Select((_, site) => new RelayLoads(World.CuesOf(site).Count, [])).ToList();
        var relayed = World.Pairs.Where(pair => pair.Where.InCell && !IsDirect(pair)).ToList();
        foreach (var (pair, site) in relayed.Select(pair => (pair, pair.Where.Site)))
        {
            Radio.Assign(pair.Slot, RadioPairs.NoResource);
            World.Relay(pair, World.CuesOf(site)[PerfectKnowledge.RelayResource(World, site, pair, loads[site])]);
        }

        foreach (var sharing in relayed.Select(pair => pair.Uplink!).GroupBy(uplink => uplink.Cue))
        {
            var cue = sharing.Key;
            if (sharing.ElementAtOrDefault(cue.Body.Draws.For(Purpose.Turn).Below(sharing.Count() + (cue.Present ? 1 : 0))) is { } sender)
            {
                (PowersMw[cue.Slot], PowersMw[sender.Slot]) = (0, sender.PowerMw);
            }
        }

        World.Fade(0);
    }

    /// <summary>Has the algorithm at the eNB decide for each cell. The CUEs obey at once, and each pair's command is returned.</summary>
    private PowerCommand[] Command(Func<CellView, CellDecision> decide, int index)
    {
        var commands = new PowerCommand[Grants.Length];
        var bySite = Enumerable.Range(0, Grants.Length).Where(id => IsDirect(World.Pairs[id]))
            .ToLookup(id => Grants[id].Site, id => new TrueLink(id, World.Pairs[id], Grants[id].Resource));

        // On their resources, the channel has the links' gains at hand.
        for (var id = 0; Rules.Needs!.KeepsGrants && id < Grants.Length; id++)
        {
            Radio.Assign(World.Pairs[id].Slot, Grants[id].Resource);
        }

        for (var site = 0; site < World.Layout.Sites.Count; site++)
        {
            TrueLink[] links = [.. bySite[site]];
            var cell = TrueCells.ViewOf(World, Rules.Enb, Rules.Needs, (index, site, 0), links);
            var decision = decide(cell);
            for (var i = 0; i < links.Length; i++)
            {
                commands[links[i].Id] = decision.CommandFor(cell, i, Rules.HasWideCommands);
                if (commands[links[i].Id].IsCellular == true)
                {
                    (sentToCellular ??= []).Add(links[i].Pair);
                }
            }

            foreach (var cue in decision.CuePowersMw is null ? [] : World.CuesOf(site))
            {
                World.Command(cue, decision.CommandForCue(cell, cue.Resource).PowerMw);
            }
        }

        return commands;
    }
}
