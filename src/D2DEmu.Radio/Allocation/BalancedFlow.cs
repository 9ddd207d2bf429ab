namespace D2DEmu.Radio;

/// <summary>The allocation with the largest total receiver-to-CUE distance among those whose group sizes differ by at most one.</summary>
/// <remarks>
/// A minimum-cost flow, solved by one shortest augmenting path per link. The paths run over resources, not links: the step from one
/// resource to another moves the member that loses least by it. Each resource has ⌊links/resources⌋ seats of its own, and may take
/// one of the spare seats that the division leaves. Those are one more node of the graph.
/// </remarks>
internal static class BalancedFlow
{
    /// <summary>Returns each link's resource. The distances are indexed [link * resources + resource].</summary>
    public static int[] Assign(int links, int resources, double[] distances)
    {
        if (links == 0 || resources == 1)
        {
            return new int[links];
        }

        var flow = new Flow(links, resources, distances);
        for (var link = 0; link < links; link++)
        {
            flow.Seat(link);
        }

        return flow.ResourceOf;
    }

    private sealed class Flow
    {
        private const int None = -1;

        /// <summary>Smaller groups are searched faster than their queues are kept.</summary>
        private const int QueuedGroupSize = 32;

        private readonly int resources;
        private readonly double[] distances;
        private readonly int[] freeSeats;
        private readonly bool[] holdsSpare;
        private readonly bool[] settled;
        private readonly double[] price;
        private readonly double[] cost;
        private readonly (int From, int Link)[] reachedBy;
        private readonly List<int>[] members;
        private readonly PriorityQueue<int, double>[]? cheapestMoves;

        public Flow(int links, int resources, double[] distances)
        {
            this.resources = resources;
            this.distances = distances;
            ResourceOf = new int[links];
            freeSeats = [.. Enumerable.Repeat(links / resources, resources), links % resources];
            holdsSpare = new bool[resources];
            settled = new bool[resources + 1];
            price = new double[resources + 1];
            cost = new double[resources + 1];
            reachedBy = new (int, int)[resources + 1];
            members = [.. Enumerable.Range(0, resources).Select(_ => new List<int>())];
            if (links / resources >= QueuedGroupSize)
            {
                cheapestMoves = [.. Enumerable.Range(0, resources * resources).Select(_ => new PriorityQueue<int, double>())];
            }
        }

        public int[] ResourceOf { get; }

        private int Spare => resources;

        public void Seat(int link)
        {
            var end = FindFreeSeat(link);
            freeSeats[end]--;
            for (var node = 0; node <= resources; node++)
            {
                price[node] += settled[node] ? cost[end] - cost[node] : 0;
            }

            for (var node = end; node != None; node = reachedBy[node].From)
            {
                var (from, moved) = reachedBy[node];
                if (moved == None)
                {
                    holdsSpare[node == Spare ? from : node] = node == Spare;
                }
                else
                {
                    Move(moved, from, node);
                }
            }
        }

        /// <summary>Dijkstra's search. The prices keep every step's cost at or above zero.</summary>
        private int FindFreeSeat(int link)
        {
            Array.Clear(settled);
            cost[Spare] = double.PositiveInfinity;
            for (var resource = 0; resource < resources; resource++)
            {
                cost[resource] = price[resource] - distances[(link * resources) + resource];
                reachedBy[resource] = (None, link);
            }

            while (true)
            {
                var nearest = None;
                for (var node = 0; node <= resources; node++)
                {
                    var better = nearest == None || cost[node] < cost[nearest] || (cost[node] == cost[nearest] && freeSeats[node] > 0);
                    nearest = !settled[node] && better ? node : nearest;
                }

                if (freeSeats[nearest] > 0)
                {
                    return nearest;
                }

                settled[nearest] = true;
                StepFrom(nearest);
            }
        }

        private void StepFrom(int from)
        {
            if (from != Spare && !holdsSpare[from])
            {
                Reach(from, Spare, None);
            }

            for (var to = 0; to < resources; to++)
            {
                if (settled[to])
                {
                    continue;
                }

                if (from == Spare)
                {
                    if (holdsSpare[to])
                    {
                        Reach(from, to, None);
                    }
                }
                else if (cheapestMoves is null)
                {
                    foreach (var link in members[from])
                    {
                        Reach(from, to, link);
                    }
                }
                else
                {
                    Reach(from, to, CheapestMove(cheapestMoves[(from * resources) + to], from));
                }
            }
        }

        /// <summary>A link that has left the resource stays in its queues until it comes to the front.</summary>
        private int CheapestMove(PriorityQueue<int, double> moves, int from)
        {
            while (ResourceOf[moves.Peek()] != from)
            {
                moves.Dequeue();
            }

            return moves.Peek();
        }

        private void Reach(int from, int to, int link)
        {
            var total = cost[from] + (link == None ? 0 : Loss(link, from, to)) + price[to] - price[from];
            if (!settled[to] && total < cost[to])
            {
                cost[to] = total;
                reachedBy[to] = (from, link);
            }
        }

        private void Move(int link, int from, int to)
        {
            ResourceOf[link] = to;
            if (cheapestMoves is null)
            {
                if (from != None)
                {
                    members[from].Remove(link);
                }

                members[to].Add(link);
                return;
            }

            for (var next = 0; next < resources; next++)
            {
                cheapestMoves[(to * resources) + next].Enqueue(link, Loss(link, to, next));
            }
        }

        private double Loss(int link, int from, int to) => distances[(link * resources) + from] - distances[(link * resources) + to];
    }
}
