using D2DEmu.Emulation.Messages;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Schemes;

/// <summary>A direct link of a drop, whose power no command of the eNB has set.</summary>
internal readonly record struct FrozenLink(int Slot, float DistanceM, Grant Grant);

/// <inheritdoc cref="Scheme.NewControl"/>
internal delegate PowerControl ControlMaker(in Knowledge known, int now);

/// <summary>What a scheme is given in a drop: fading that stands still, and links that know the truth.</summary>
internal abstract class FrozenChannel
{
    public const int MostRounds = 100;

    public abstract DeviceRules Rules { get; }

    public abstract RadioChannel Radio { get; }

    public abstract FrozenLink[] Links { get; }

    /// <summary>What each eNB would broadcast, by site.</summary>
    public abstract CellValues[] Cells { get; }

    /// <summary>By slot, how often a loop changed its power.</summary>
    public abstract int[] Updates { get; }

    /// <summary>Whether a loop still changed a power in the last of <see cref="MostRounds"/>.</summary>
    public bool IsCutOff { get; set; }

    /// <summary>By slot; all links are silent at first.</summary>
    public float[] PowersMw => Radio.Pairs.PowerMw;

    /// <summary>Gives each link's control one report in each round, all at once, until no power moves.</summary>
    /// <param name="newControl">Makes a link's control.</param>
    /// <param name="margin">Each reported SINR is divided by this.</param>
    public void RunControls(ControlMaker newControl, float margin = 1)
    {
        var known = Array.ConvertAll(Links, link => new Knowledge
        {
            Rules = Rules,
            Cell = Cells[link.Grant.Site],
            EnbDistanceM = link.Grant.EnbDistanceM,
            Report = new Report(0, Radio.KnownGain(link.Slot), link.DistanceM, float.NaN),
            PowerMw = Rules.Scheme.FirstPowerMw(link.DistanceM, link.Grant.EnbDistanceM),
        });
        var controls = Array.ConvertAll(known, link => newControl(link, 0));
        for (var i = 0; i < known.Length; i++)
        {
            PowersMw[Links[i].Slot] = known[i].PowerMw = controls[i].Refresh(known[i]);
        }

        Radio.Measure();
        for (var round = 0; round < MostRounds && RunRound(controls, known, round, margin); round++)
        {
            Radio.Measure();
            IsCutOff = round == MostRounds - 1;
        }
    }

    private bool RunRound(PowerControl[] controls, Knowledge[] known, int round, float margin)
    {
        var moved = false;
        for (var i = 0; i < known.Length; i++)
        {
            var slot = Links[i].Slot;
            known[i].Report = known[i].Report with { Tti = round, Sinr = PowersMw[slot] > 0 ? Radio.Pairs.Sinr[slot] / margin : float.NaN };
            known[i].PowerMw = controls[i].OnReport(known[i], round + 1);
            known[i].PowerMw = controls[i].ActsEveryTti ? controls[i].OnTti(known[i], round + 1) : known[i].PowerMw;
            if (known[i].PowerMw != PowersMw[slot])
            {
                PowersMw[slot] = known[i].PowerMw;
                Updates[slot]++;
                moved = true;
            }
        }

        return moved;
    }
}
