using D2DEmu.Emulation.Media;
using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Nodes;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Running;

/// <summary><c>mode = "protocol"</c>: devices measure the true world, and tell each other by messages.</summary>
internal sealed class ProtocolSignaling : Signaling
{
    private readonly Replication run;
    private readonly RadioChannel channel;
    private readonly EnbSignaling enbs;
    private readonly Beacons beacons;
    private readonly Sounding sounding;
    private readonly Sensing sensing;
    private readonly Surveyor? surveyor;
    private double reportErrorDb;

    public ProtocolSignaling(Replication run)
    {
        this.run = run;
        channel = run.World.Channel;
        enbs = new EnbSignaling(run);
        sensing = new Sensing(run.World);
        surveyor = Surveyor.Of(run.World);
        sounding = new Sounding(run, enbs.Commands.Gains);
        Reports = run.Plane.Open((Address to, in Report report, int now) => to.Link.Tx.OnReport(report, now),
            PoolPlan.IsIn(run.Scenario) ? OpenPool : null);
        beacons = new Beacons(run, enbs);
        SendReports = SendReportsOneByOne;
    }

    /// <summary>The stage that sends reports. The fast path replaces it with its own.</summary>
    public Stage SendReports { get; set; }

    public Backhaul Backhaul => enbs.Backhaul;

    /// <summary>The PSCCH.</summary>
    public MessageStream<Report> Reports { get; }

    /// <summary>Whether a report is just the channel's gain and SINR, and brings nothing else with it.</summary>
    public bool AreReportsPlain =>
        reportErrorDb == 0 && !channel.HasEstimationError && !run.Rules.Senses && !run.Rules.SendsGains && surveyor is null;

    public override void Configure(Scenario scenario)
    {
        sounding.ErrorDb = reportErrorDb = scenario.Get(SignalingKeys.ReportErrorDb);
        Reports.AddToEach((run.Rules.Senses ? Report.QuietestBits : 0) + (surveyor?.Bits ?? 0));
        run.Plane.Configure(scenario);
        enbs.Configure(scenario);
        beacons.Configure(scenario);
    }

    public override void Formed(Link link)
    {
        beacons.Add(link);
        enbs.Listen(link);
    }

    public override void Released(Link link) => beacons.Remove(link);

    public override void HandedOver(Link link, int fromSite) => enbs.HandOver(link, fromSite);

    public override void DeliverMessages(int now)
    {
        run.Plane.Deliver(now);
        run.CueCommands.Expire(now);
        if (now == 0 && run.Scenario.Get(SignalingKeys.Start) == SignalingStart.Warm)
        {
            WarmStart.Apply(run, enbs.Backhaul, enbs.PoolGrants);
            foreach (var link in run.Links)
            {
                enbs.Commands.Granted(link, default(Grant) with { Site = link.Tx.Site, Resource = link.Tx.GrantedResource });
            }
        }
    }

    public override void SendMessages(int now)
    {
        beacons.SendFromLinks(now);
        if (run.Rules.Modes.HasSidelink)
        {
            SendReports(now);
        }

        beacons.SendFromCues(now);
        enbs.Answer(now);
    }

    /// <summary>What a receiver measures when its report is due. Under a central scheme it also sends the eNB its gains.</summary>
    public Report Measure(Link link, int now)
    {
        var (pairs, slot) = (channel.Pairs, link.Slot);
        var report = new Report(now, channel.KnownGain(slot), run.Rules.KnowsDistance ? pairs.LengthM[slot] : link.Rx.EstimateM!.Value,
            pairs.PowerMw[slot] > 0 ? pairs.Sinr[slot] : float.NaN);
        report = link.Rx.WithBlockSinr(report);

        // A pool takes its reports in the TTI before its own, so no receiver senses while the links pause.
        report = run.Rules.Senses ? report with { Quietest = sensing.QuietestFor(link) } : report;
        report = surveyor is null ? report : report with { Survey = surveyor.Measure(link, run.Rules) };
        if (reportErrorDb > 0)
        {
            if (report.Survey is { } survey)
            {
                Surveyor.AddErrors(survey, link.RxAddress.Draws.For(Purpose.ReportError).For(now).For(Purpose.Sensing), reportErrorDb);
            }

            var errorsDb = link.RxAddress.Draws.For(Purpose.ReportError).For(now).Gaussians() * reportErrorDb;
            var (gainError, sinrError) = ((float)Decibels.ToRatio(errorsDb.X), (float)Decibels.ToRatio(errorsDb.Y));
            report = report with
            {
                Gain = report.Gain * gainError,
                EarlierGain = report.EarlierGain * gainError,
                Sinr = report.Sinr * sinrError,
            };
        }

        if (run.Rules.SendsGains && sounding.IsSounded(link))
        {
            sounding.SendGains(link, now);
        }

        return report;
    }

    private PscchPool OpenPool(MessageStream<Report> stream) => new(
        stream, run.Plane.ChannelOf(MessageKind.Report), run.World, to => new PoolUser(to.Link.Slot, to.Link.Rx.PoolResource));

    private void SendReportsOneByOne(int now)
    {
        if (!Reports.Medium.Accepts(now))
        {
            return;
        }

        foreach (var link in run.Table.BySlot)
        {
            if (link is not null && link.Rx.IsReportDue(now) && Measure(link, now) is var report && link.Rx.Sends(report, now))
            {
                Reports.Send(link.TxAddress, report, now);
            }
        }
    }
}
