using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.World;

/// <summary>A device in the true world: how it moves, and the draws that are its own.</summary>
internal readonly record struct Body(Motion Motion, Draws Draws);

/// <summary>A D2D link as it truly is. What its two ends believe is in the nodes.</summary>
internal sealed class Pair(string? name, long number, Draws draws, Body tx, Body rx)
{
    private string? name = name;

    /// <summary>Randomly placed links are <c>link0</c>, <c>link1</c> and so on.</summary>
    public string Name => name ??= PoissonLinks.Prefix + number;

    public Draws Draws { get; } = draws;

    public Body Tx { get; set; } = tx;

    public Body Rx { get; set; } = rx;

    /// <summary>Whether the pair is one of the links that <c>links.density_per_m2</c> speaks of.</summary>
    public bool IsRandom { get; } = name is null;

    public IGainLog? GainLog { get; init; }

    /// <summary>The pair's place in the channel's arrays.</summary>
    public int Slot { get; set; }

    /// <summary>Null unless an eNB relays the pair.</summary>
    public RelayPath? Uplink { get; set; }

    public bool Released { get; set; }

    /// <summary>Where the transmitter is.</summary>
    public CellLocation Where { get; set; }

    /// <summary>Under wrap-around, the copy that lies within the layout.</summary>
    public Point TxAt { get; set; }

    /// <summary>The copy nearest to <see cref="TxAt"/>.</summary>
    public Point RxAt { get; set; }

    public double LengthM { get; set; }

    /// <summary>Uniform on (0, 1); decides the pair's resource wherever allocation is random.</summary>
    public double ResourceDraw { get; } = draws.For(Purpose.ResourceDraw).Uniform();
}

/// <summary>The path from a relayed pair's transmitter to the eNB. To the channel it is one more CUE.</summary>
/// <param name="Cue">The CUE with which the pair takes turns, which gives the site and the resource.</param>
internal sealed record RelayPath(Cue Cue, int Slot)
{
    /// <summary>What the pair sends with when it has the turn.</summary>
    public float PowerMw { get; set; }
}

/// <summary>A cellular user, which owns one resource of its cell.</summary>
internal sealed class Cue(int number, int site, int resource, Body body)
{
    public const string Prefix = "cue";

    public string Name => $"{Prefix}{number}";

    public int Site => site;

    public int Resource => resource;

    public Body Body { get; set; } = body;

    public int Slot { get; set; }

    /// <summary>The CUE's power when it has the turn, which is always unless pairs are relayed on its resource.</summary>
    public float PowerMw { get; set; }

    /// <summary>The power of the eNB's command that it follows, if any. Its usual power caps that.</summary>
    public float? CommandedMw { get; set; }

    /// <summary>When the eNB sent that command.</summary>
    public int CommandTti { get; set; }

    public Point At => Body.Motion.At;

    public bool Present => Body.Motion.Present;
}
