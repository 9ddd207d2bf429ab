namespace D2DEmu.Tests;

internal sealed class TimeZoneTests
{
    [Test]
    public void A_place_is_known_on_a_system_that_has_no_names_of_zones()
    {
        using var folder = new ScratchFolder();

        // Berlin's clocks went from 2:00 to 3:00 that night, so the two rows are 20 s apart.
        folder.Write("walk.csv", "time,x,y\n2024-03-31 01:59:50,0,0\n2024-03-31 03:00:10,20,0\n");
        var tool = new CommandLine(folder.Root) { Environment = { ["TZDIR"] = folder.PathOf("none") } };
        using var process = tool.Start("check", "walk.csv", "--set", "mobility.time_zone=Europe/Berlin");
        Assert.That(tool.Finish(process).Succeeded().Out, Does.Contain(" 20 s"));
    }

    [Test]
    public void A_place_has_the_offsets_that_the_system_gives_it(
        [Values("Europe/Berlin", "America/New_York", "Australia/Lord_Howe", "Asia/Kolkata", "CET", "UTC")] string place)
    {
        Assume.That(TimeZoneInfo.TryFindSystemTimeZoneById(place, out var system));
        var zone = TimeZones.Named(place)!;
        var times = Enumerable.Range(0, 366 * 48).Select(halfHours => new DateTime(2024, 1, 1).AddMinutes(30 * halfHours));

        // A time that comes twice is the later one in a file that has already passed it.
        Assert.That(times.Where(local =>
            TimeZones.ToUtcTicks(zone, local.Ticks, previousUtcTicks: long.MaxValue) != (local - system!.GetUtcOffset(local)).Ticks), Is.Empty);
    }
}
