using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Schemes;

/// <summary>What every device is configured with. The rules hold nothing that the eNB owns, apart from the values to start from.</summary>
internal sealed class DeviceRules
{
    /// <param name="scheme">The power control, and with it the settings in force.</param>
    /// <param name="initial">The settings of TTI 0, which a device without an eNB goes by.</param>
    public DeviceRules(Scheme scheme, Scenario initial)
    {
        var (scenario, timing) = (scheme.Scenario, new Timing(scheme.Scenario));
        var ideal = scenario.Get(SignalingKeys.Mode) == SignalingMode.Ideal;
        Scheme = scheme;
        Central = scheme as EnbScheme;
        Needs = scenario.Parts.OwnEnb ?? Central?.Needs;
        HasWideCommands = Needs is { KeepsGrants: false };
        Initial = initial;
        Senses = scenario.Get(CellKeys.Allocation).IsSensed && Central is null or ReplacedEnbScheme;
        SensingPeriodTtis = scenario.Get(CellKeys.SensingPeriodMs) / timing.TtiMs;
        InitialTarget = initial.CellValues(1).Target;
        KnowsDistance = ideal || scenario.Get(SignalingKeys.Distance) == DistanceKnowledge.Exact;
        LinkTimeoutTtis = ideal ? Timing.Never : timing.TtisIn(scenario.Get(SignalingKeys.LinkTimeoutMs));
        CommandTimeoutTtis = ideal || Needs?.Gains != EnbGains.None ? LinkTimeoutTtis
            : timing.TtisIn(scenario.Get(SignalingKeys.LinkTimeoutMs) + scenario.Get(SignalingKeys.LocationPeriodMs));
        GrantTimeoutTtis = ideal ? Timing.Never : timing.TtisIn(scenario.Get(SignalingKeys.GrantTimeoutMs));
        ReportPeriodTtis = scenario.Get(SignalingKeys.ReportPeriodMs) / timing.TtiMs;

        // After the last skipped report, the next may take a period to fall due and come late, and must still beat the timeout.
        var gapTtis = Math.Ceiling(ReportTiming.LongestGapMs(scenario) / timing.TtiMs);
        var slackTtis = gapTtis - 1 + (ideal ? 0 : timing.TtisIn(ControlChannelKeys.Sidelink.SpreadMs(scenario)));
        QuietTtis = (int)Math.Clamp(LinkTimeoutTtis - slackTtis, 0, timing.TtisIn(scenario.Get(SignalingKeys.SyncPeriodMs)));
        Modes = new ModeSelection(scheme, KnowsDistance);
    }

    public Scheme Scheme { get; }

    /// <summary>The scheme, if it is one that the eNB solves.</summary>
    public EnbScheme? Central { get; }

    /// <summary>What the algorithm at the eNB needs, be it that scheme or a user's; null if there is none.</summary>
    public EnbNeeds? Needs { get; }

    /// <summary>Whether receivers send that algorithm their gains.</summary>
    public bool SendsGains => Needs is { Gains: not EnbGains.None };

    /// <summary>Whether its commands may also set resources, modes and the CUEs' powers.</summary>
    public bool HasWideCommands { get; }

    /// <summary>How long a device follows such a command. An eNB without gains sends one only in each location period.</summary>
    public int CommandTimeoutTtis { get; }

    public EnbConstants Enb => field ??= new EnbConstants(Scenario);

    public Scenario Scenario => Scheme.Scenario;

    public PowerParameters Power => Scheme.Device;

    public Scenario Initial { get; }

    public double InitialTarget { get; }

    public bool KnowsDistance { get; }

    /// <summary>Whether links pick their own resources, by what their receivers measure.</summary>
    public bool Senses { get; }

    public double SensingPeriodTtis { get; }

    /// <summary>A report that names the quietest resource is never skipped.</summary>
    public bool SkipsReports => Scheme.SkipsReports && !Senses;

    public int LinkTimeoutTtis { get; }

    public int GrantTimeoutTtis { get; }

    public double ReportPeriodTtis { get; }

    /// <summary>A receiver that has skipped its reports for this long sends the next report, whatever it measures.</summary>
    public int QuietTtis { get; }

    public ModeSelection Modes { get; }
}
