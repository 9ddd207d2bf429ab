namespace D2DEmu.Tests;

/// <summary>Runs one replication, and keeps what an observer sees of it.</summary>
internal sealed class Witness : RunObserver
{
    private readonly Action<IRunView>? eachTti;

    public Witness(Scenario scenario, Action<IRunView>? eachTti = null)
    {
        this.eachTti = eachTti;
        Results = Emulator.Run(scenario, new RunOptions { Observers = _ => [this] });
    }

    public Results Results { get; }

    public IRunView Run { get; private set; } = null!;

    public List<MessageRecord> Messages { get; } = [];

    public List<(int Tti, LinkState State)> States { get; } = [];

    public List<(int Tti, int Site)> Handovers { get; } = [];

    /// <summary>The first link's power in each TTI; NaN while there is no link.</summary>
    public List<double> PowersMw { get; } = [];

    public override MessageInterest Interest => MessageInterest.Bodies;

    public List<MessageRecord> Of(MessageKind kind) =>
        [.. Messages.Where(message => message.Kind == kind).OrderBy(message => message.SentTti)];

    public override void Started(IRunView run) => Run = run;

    public override void MessageEnded(in MessageRecord message) => Messages.Add(message);

    public override void StateChanged(Link link, LinkState before) => States.Add((Run.Now, link.State));

    public override void HandedOver(Link link, int fromSite) => Handovers.Add((Run.Now, link.Site));

    public override void TtiMeasured()
    {
        PowersMw.Add(Run.Links.IsEmpty ? double.NaN : Run.World.Channel.Pairs.PowerMw[Run.Links[0].Slot]);
        eachTti?.Invoke(Run);
    }
}
