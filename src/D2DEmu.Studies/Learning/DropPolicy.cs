namespace D2DEmu.Studies;

/// <summary>A policy as the controller of drops. It decides in every round, with a row for each link that is not cellular.</summary>
internal sealed class DropPolicy(AgentRules rules, PolicyFunction policy, int firstDrop) : ObservingController(firstDrop)
{
    private readonly PolicyCall call = new(rules, policy);
    private readonly bool hasPackets = rules.Scenario.HasPackets();

    public override void Dispose()
    {
    }

    protected override void Choose(int now, ReadOnlySpan<Observation> links, ReadOnlySpan<int> ended, Span<Proposal> proposals)
    {
        if (links.IsEmpty)
        {
            return;
        }

        call.IsFirst = now == 0;
        call.Begin(links.Length);
        for (var row = 0; row < links.Length; row++)
        {
            Show(call.Row(row), links[row], now);
        }

        var action = call.Ask();
        for (var row = 0; row < links.Length; row++)
        {
            var decision = rules.DecisionOf(action, row, links[row].ResourceCount);
            proposals[row] = new Proposal(decision.PowerMw, decision.Resource);
        }
    }

    protected override Exception Fault(string deed, Exception? cause = null) => new RunStoppedException($"The policy {deed}", cause);

    private void Show(Span<float> row, in Observation link, int round)
    {
        var known = new Knowledge
        {
            Cell = new CellValues(link.DensityPerM2, link.MinimumGain, link.TargetSinr),
            EnbDistanceM = link.EnbDistanceM,
            Report = new Report(round, (float)link.Gain, (float)link.DistanceM, (float)(link.Sinr ?? double.NaN)),
        };
        var (lastMw, ttiMs) = ((float)link.LastPowerMw, (float)link.Device.TtiMs);
        Features.Read(row, known, link.Resource, new LinkMemory(IsReportFresh: true, lastMw, lastMw), link.ResourceCount, round, ttiMs);
        if (hasPackets)
        {
            rules.Features.ReadPackets(row, null, default, round, ttiMs);
        }

        rules.Features.ReadSurvey(row, link.Survey);
    }
}
