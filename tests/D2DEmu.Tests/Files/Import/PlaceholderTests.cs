using static D2DEmu.Tests.MemoryFiles;

namespace D2DEmu.Tests;

/// <summary>Values that stand for no reading, and labels that stand for another person.</summary>
[Parallelizable(ParallelScope.All)]
public class PlaceholderTests
{
    [TestCase("-255", "", -90)]
    [TestCase("-1", "", -90)]
    [TestCase("99", "", -90)]
    [TestCase("-156", "", -156)]
    [TestCase("-171.3", "", -171.3)]
    [TestCase("-200", "unit = 'dbm'", -200)]
    public void An_rsrp_that_no_receiver_reports_is_no_reading(string cell, string keys, double gainDb) =>
        Assert.That(Gain($"time,rsrp\n0,-90\n1,{cell}\n2,-91\n", keys).GainDbAt(1.5), Is.EqualTo(gainDb));

    [Test]
    public void Under_another_header_it_is_pointed_out() =>
        Assert.That(Gain("time,level\n0,-90\n1,-200\n2,-91\n", "column = 'level'").Warnings, Has.Some.Contains("no reading"));

    [TestCase("participant", 2, false)]
    [TestCase("logger_serial", 1, true)]
    public void Logs_that_follow_one_another_are_not_silently_one_device(string header, int devices, bool warns)
    {
        var movement = Movement($"time,x,y,{header}\n0,0,0,a\n1,1,0,a\n2,2,0,a\n900,50,0,b\n901,51,0,b\n902,52,0,b\n");

        Assert.That(movement.Devices, Has.Count.EqualTo(devices));
        Assert.That(movement.Warnings.Any(warning => warning.Contains("device_column", StringComparison.Ordinal)), Is.EqualTo(warns));
    }

    [Test]
    public void A_uid_of_each_row_names_no_device() =>
        Assert.That(Movement("time,x,y,uid\n0,0,0,a\n1,1,0,b\n2,2,0,c\n3,3,0,d\n").Devices, Has.Count.EqualTo(1));
}
