namespace D2DEmu.Radio;

/// <summary>
/// Interference at a cost that grows with the number of pairs, not with its square. CUEs are far stronger than links, and eNBs
/// listen much further than receivers, so each combination has its own reach. In a large network some link changes its
/// resource all the time, so newcomers have trees of their own until there are enough to be worth a new plan for all.
/// </summary>
internal sealed class SummarisedInterference : IInterference
{
    /// <summary>Far gains are worked out anew once a device has moved this share of the links' reach.</summary>
    public const double Slack = 0.005;

    private const int SettledPerNewcomer = 64;

    private readonly RadioPairs pairs;
    private readonly Propagation d2d, enb;
    private readonly Fading fading;
    private readonly Reach reach;
    private readonly WorkerThreads workers;
    private readonly Population settled, newcomers, cues;
    private readonly Population[] populations;

    // By population of receivers and by district, what the district hears of each population's transmitters.
    private readonly List<TreeInterference[]>[] heard = [[], [], []];
    private TreeInterference[][] districts = [];
    private int[] links = [], cueSlots = [];
    private bool isFresh;

    public SummarisedInterference(RadioPairs pairs, Propagation d2d, Propagation enb, Fading fading, Reach reach, WorkerThreads workers)
    {
        this.pairs = pairs;
        (this.d2d, this.enb) = (d2d, enb);
        this.fading = fading;
        this.reach = reach;
        this.workers = workers;
        populations = [settled = new(pairs, workers), newcomers = new(pairs, workers), cues = new(pairs, workers)];
    }

    public long Paths { get; private set; }

    public void Regroup(int[] slots)
    {
        (links, cueSlots) = (Array.FindAll(slots, slot => !pairs.IsCue[slot]), Array.FindAll(slots, slot => pairs.IsCue[slot]));
        Array.ForEach(populations, population => population.SilenceLeavers());
        var joined = Array.FindAll(links, slot => !settled.HasStayed(slot));
        if (joined.Length > settled.Count / SettledPerNewcomer || !Array.TrueForAll(cueSlots, cues.HasStayed))
        {
            Rebuild();
        }
        else if (!Array.TrueForAll(joined, newcomers.HasStayed))
        {
            newcomers.Build(joined);
            Plan((from, to) => from == newcomers || to == newcomers);
        }
    }

    public void Move()
    {
        if (isFresh)
        {
            return;
        }

        if (Array.Exists(populations, population => population.HasStrayed(Slack * reach.LinkM, d2d.Surface)))
        {
            Rebuild();
        }
        else
        {
            workers.Each(districts.Length, i => Array.ForEach(districts[i], part => part.Move()));
        }
    }

    public void Sum()
    {
        isFresh = false;
        Array.ForEach(populations, population => population.BeginSum());
        workers.Each(districts.Length, i => Array.ForEach(districts[i], part => part.Add()));
        Array.ForEach(populations, population => population.EndSum());
    }

    public List<Heard> TermsOf(int receiver)
    {
        var index = Array.FindIndex(populations, population => population.PlaceOf(receiver) is not null);
        var place = populations[index].PlaceOf(receiver)!.Value;
        return [.. heard[index].SelectMany(parts => parts).SelectMany(part => part.TermsAt(place))];
    }

    private void Rebuild()
    {
        isFresh = true;
        settled.Build(links);
        newcomers.Build([]);
        cues.Build(cueSlots);
        Plan((_, _) => true);
    }

    private void Plan(Func<Population, Population, bool> isOutdated)
    {
        List<Action> plans = [];
        foreach (var (to, parts) in populations.Zip(heard))
        {
            while (parts.Count < to.Districts.Count)
            {
                parts.Add(Array.ConvertAll(populations, from => NewPart(from, to)));
            }

            parts.RemoveRange(to.Districts.Count, parts.Count - to.Districts.Count);
            foreach (var (index, from) in populations.Index().Where(from => isOutdated(from.Item, to)))
            {
                var reachesM = TreeInterference.FindReaches(from, to, ReachM(from, to), pairs);
                plans.AddRange(parts.Zip(to.Districts, (part, district) => (Action)(() => part[index].Plan(district, reachesM))));
            }
        }

        workers.Each(plans.Count, i => plans[i]());
        districts = [.. heard.SelectMany(parts => parts)];
        Paths = districts.Sum(parts => parts.Sum(part => part.Paths));
    }

    private TreeInterference NewPart(Population from, Population to)
    {
        var propagation = to == cues ? enb : d2d;
        return new TreeInterference(from, to, ReachM(from, to), new NearPaths(from, pairs, propagation, fading), pairs, propagation);
    }

    private float ReachM(Population from, Population to) =>
        (float)(to == cues ? (from == cues ? reach.EnbToCueM : reach.EnbM) : (from == cues ? reach.LinkToCueM : reach.LinkM));
}
