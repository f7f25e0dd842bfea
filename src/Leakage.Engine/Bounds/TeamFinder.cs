using Leakage.Engine.Designs;

namespace Leakage.Engine.Bounds;

/// <summary>
/// Packs spectators into teams that share nobody. A team is a route with one person on each leg, who counts +1 or -1
/// times. Short teams protect best and are formed first. Any packing gives a valid bound, so the search may be greedy.
/// </summary>
internal sealed class TeamFinder(Factorisation factors, RouteFinder routes, WorkMeter meter)
{
    private const int MaxTeams = 64;

    /// <summary>Only the groups with the largest shares are searched.</summary>
    private const int MaxCandidates = 96;

    private readonly Design design = factors.Design;
    private readonly HatMatrix hat = new(factors.Design, factors.Model, 0, meter);

    /// <summary>Teams of up to <paramref name="maxLegs"/> people, which is at least 2.</summary>
    public List<Leg[]> Teams(int target, long targets, int maxLegs)
    {
        // Each group counts in the direction of its share in the normal model; the other way it would work against the rest.
        double[] shares = hat.Row(target);
        var byShare = Enumerable
            .Range(0, shares.Length)
            .OrderByDescending(group => Math.Round(Math.Abs(shares[group]), 9));
        var search = new Search(routes, target, [.. byShare.Take(MaxCandidates).Select(ToLeg)], meter);
        foreach (var leg in search.Legs)
        {
            search.Free[leg.Group] = design.Groups[leg.Group].Size - (leg.Group == target ? targets : 0);
        }

        for (int legs = 1; legs <= maxLegs; legs++)
        {
            search.Extend([], legs, 0, routes.HashOf(new Leg(target, 1)));
        }

        return search.Teams;

        Leg ToLeg(int group) =>
            new(group, Sign(shares[group]) * Sign(design.Groups[group].Gain * design.Groups[target].Gain));
    }

    private static int Sign(double value) => value < 0 ? -1 : 1;

    /// <summary>Lists all but the last two legs of a team, and looks those up by the hash of the weights that are missing.</summary>
    private sealed class Search
    {
        private readonly RouteFinder routes;
        private readonly int target;
        private readonly WorkMeter meter;
        private readonly long[] hashes;
        private readonly ILookup<long, (int First, int Second)> pairsByHash;

        public Search(RouteFinder routes, int target, Leg[] legs, WorkMeter meter)
        {
            this.routes = routes;
            this.target = target;
            this.meter = meter;
            Legs = legs;
            hashes = Array.ConvertAll(legs, routes.HashOf);
            meter.Spend(legs.Length * legs.Length);
            var pairs = Enumerable
                .Range(0, legs.Length)
                .SelectMany(first => Enumerable.Range(first, legs.Length - first).Select(second => (first, second)));
            pairsByHash = pairs.ToLookup(pair => unchecked(hashes[pair.first] + hashes[pair.second]));
        }

        public Leg[] Legs { get; }

        /// <summary>How many of each group are in no team yet.</summary>
        public Dictionary<int, long> Free { get; } = [];

        public List<Leg[]> Teams { get; } = [];

        /// <summary>Forms the teams that add <paramref name="more"/> legs, from candidate <paramref name="from"/> on, to a start.</summary>
        public void Extend(Leg[] start, int more, int from, long missing)
        {
            for (int next = from; next < Legs.Length && Teams.Count < MaxTeams; next++)
            {
                meter.Spend(1);
                if (Free[Legs[next].Group] == 0)
                {
                    continue;
                }

                long rest = unchecked(missing - hashes[next]);
                if (more > 3 || more == 2)
                {
                    Extend([.. start, Legs[next]], more - 1, next, rest);
                }
                else if (more == 3)
                {
                    foreach (var (first, second) in pairsByHash[rest])
                    {
                        FormAll([.. start, Legs[next], Legs[first], Legs[second]]);
                    }
                }
                else if (rest == 0)
                {
                    FormAll([.. start, Legs[next]]);
                }
            }
        }

        /// <summary>Forms as many teams along a route as there are people for.</summary>
        private void FormAll(Leg[] route)
        {
            meter.Spend(route.Length);
            if (!HasPeopleFor(route) || !routes.Arrives(route, target))
            {
                return;
            }

            while (Teams.Count < MaxTeams && HasPeopleFor(route))
            {
                Array.ForEach(route, leg => Free[leg.Group]--);
                Teams.Add(route);
            }
        }

        private bool HasPeopleFor(Leg[] route) =>
            Array.TrueForAll(route, leg => Free[leg.Group] >= route.Count(other => other.Group == leg.Group));
    }
}
