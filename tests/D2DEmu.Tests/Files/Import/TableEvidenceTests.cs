using System.Globalization;
using static D2DEmu.Tests.MemoryFiles;

namespace D2DEmu.Tests;

/// <summary>Tables that are easy to misread, and ordinary ones that only look so.</summary>
internal sealed class TableEvidenceTests
{
    /// <summary>Each table has a device that goes 20 m east in 2 s.</summary>
    [TestCase("time,x,y\n10.11.12,0,0\n10.11.14,20,0\n")]
    [TestCase("time,x,y\n09:10:11,0,0\n09:10:13,20,0\n")]
    [TestCase("time,x,y\n09:10:11+02:00,0,0\n08:10:13+01:00,20,0\n")]
    [TestCase("date,clock,x,y\n2025-03-14,23:59:59,0,0\n2025-03-15,00:00:01,20,0\n")]
    [TestCase("LOCAL DATE,UTC DATE,UTC TIME,x,y\n2025/03/15,2025/03/14,23:59:59,0,0\n2025/03/15,2025/03/15,00:00:01,20,0\n")]
    [TestCase("DATE,TIME,x,y\n250314,101559,0,0\n250314,101601,20,0\n")]
    [TestCase("DATE,TIME,x,y\n20250314,235959,0\0\0,0\n20250315,000001,20\0,0\n")]
    [TestCase("year,month,day,hour,minute,second,x,y\n2025,3,14,9,5,59,0,0\n2025,3,14,9,6,1,20,0\n")]
    [TestCase("recorded_at,x,y\n2025-11-02 01:59:59 EDT,0,0\n2025-11-02 01:00:01 EST,20,0\n")]
    [TestCase("time,x,y\nSun Mar 30 01:59:59 CET 2025,0,0\nSun Mar 30 03:00:01 CEST 2025,20,0\n")]
    [TestCase("time_of_day,x,y\n09:10:11,０,0\n09:10:13,２０,0\n")]
    [TestCase("sim_time,travel_time,x,y\n0,7,0,0\n2,3,20,0\n")]
    [TestCase("simulationTimeMs,x,y\n0,0,0\n2000,20,0\n")]
    [TestCase("time;x;y\n[ms];[km];[km]\n0;0;0\n2000;0,02;0\n")]
    [TestCase("time,geometry\n0,POINT (5000 0)\n2,POINT (5020 0)\n")]
    public void A_table_that_shows_its_form_needs_no_key(string text) => AssertGoesEast(Movement(text));

    [TestCase("lifetime,x,y\n0,0,0\n2,20,0\n", "mobility.time_column=lifetime")]
    [TestCase("frame,x,y\n0,0,0\n60,20,0\n", "mobility.frame_rate_hz=30")]
    [TestCase("time,x,y\ns,px,px\n0,0,0\n2,2000,0\n", "mobility.length_unit=cm")]
    [TestCase("0,0,0\n2,20,0\n", "mobility.columns=time,x,y")]
    [TestCase("time,x,y\n25/04/18 23:59:59,0,0\n25/04/19 00:00:01,20,0\n", "mobility.date_order=year-first")]
    [TestCase("date,time,x,y\n250418,235959,0,0\n250419,000001,20,0\n", "mobility.date_order=year-first")]
    [TestCase("time,born,seen,x,y\n23:59:59,2001-01-01,2025-03-14,0,0\n00:00:01,2001-01-01,2025-03-15,20,0\n", "mobility.date_column=seen")]
    [TestCase("time,x,y\n2025-03-30 00:59:59 GMT,0,0\n2025-03-30 02:00:01 IST,20,0\n", "mobility.time_zone=+01:00")]
    [TestCase("time,x,y,speed\n0,0,0,10\n500,5,0,10\n1000,10,0,10\n2000,20,0,10\n", "mobility.time_unit=ms")]
    [TestCase("time,x,y,k\n0,0,0,1\n0.5,900,0,2\n1,10,0,1\n1.5,910,0,2\n2,20,0,1\n2.5,920,0,2\n", "mobility.device_column=k")]
    [TestCase("run,time,id,x,y\n1,0,a,0,0\n1,1,a,10,0\n1,2,a,20,0\n2,0,a,0,70\n2,1,a,0,80\n2,2,a,0,90\n", "mobility.where={ run = 1 }")]
    [TestCase("0 7 0 0 1 90\n1 7 10 0 1 90\n2 7 20 0 1 90\n", "mobility.columns=time,id,x,y,speed,heading")]
    public void A_doubt_is_refused_with_the_key_that_settles_it(string text, string set)
    {
        Assert.That(Refusal(() => Movement(text)), Does.Contain($"Set {set.Split('=')[0]}"));
        AssertGoesEast(Movement(text, set));
    }

    [TestCase("lat,lon\n0,S 33.5,W 70.25\n")]
    [TestCase("lat,lon\n0,33°30'S,70° 15′ 0″ W\n")]
    [TestCase("lat_dir,lon_dir,lat,lon\n0,South,West,33.5,70.25\n")]
    [TestCase("lat,a,lon,b\n0,-33.5,S,-70.25,W\n")]
    [TestCase("Latitude (°S),Longitude (°W)\n0,33.5,70.25\n")]
    [TestCase("lat,NS,lon,EW\n0,3330.0,S,07015.0,W\n", "mobility.angle_unit=ddmm")]
    [TestCase("lat,lon\n0,-335000000,-702500000\n", "mobility.angle_unit=e7")]
    [TestCase("place\n0,POINT(-33.5 -70.25)\n", "mobility.point_order=lat-lon")]
    public void South_and_west_are_negative_however_they_are_written(string columns, params string[] sets) =>
        Assert.That(Movement("time," + columns, ["mobility.origin=[-70.25,-33.5]", .. sets]).At("in", 0), Is.EqualTo(new Point(0, 0)));

    [TestCase("VALID", "No fix", "SPS")]
    [TestCase("fix_type", "NO_FIX", "3D")]
    public void A_row_without_a_fix_is_skipped(string header, string bad, string good)
    {
        var movement = Movement($"time,{header},lat,lon\n08:00:00,{bad},47,11\n09:00:00,{good},48,11\n09:00:01,{bad},48.0001,11\n"
            + $"09:00:02,{good},48,11\n", "mobility.origin=[11,48]");
        Assert.That(movement.At("in", 1), Is.EqualTo(new Point(0, 0)));
        Assert.That(movement.Warnings, Has.Some.Contains("there is no fix"));
    }

    [TestCase("time,id,x,y,z", "")]
    [TestCase("time,id,pos_x,pos_y,pos_z", "pos_")]
    [TestCase("timestep_time,vehicle_id,vehicle_x,vehicle_y,vehicle_z", "vehicle_")]
    public void A_height_in_y_is_warned_of_with_the_keys_that_settle_it(string header, string prefix)
    {
        var text = header + "\n0,a,0,0.5,0\n2,a,20,0.5,40\n";
        Assert.That(Movement(text).Warnings,
            Has.Some.Contains($"set mobility.x_column to \"{prefix}x\" and mobility.y_column to \"{prefix}z\""));
        Assert.That(Movement(text, AtZero, $"mobility.x_column={prefix}x", $"mobility.y_column={prefix}z").At("a", 1),
            Is.EqualTo(new Point(10, 20)));
        Assert.That(Movement(text, $"mobility.y_column={prefix}y").Warnings, Has.None.Contains("height"));
        Assert.That(Movement(header + "\n0,a,0,0,0\n2,a,20,30,40\n").Warnings, Has.None.Contains("height"));
    }

    [Test]
    public void A_y_column_is_not_ignored_in_a_table_with_sumos_header() => Assert.That(
        Movement("time;id;x;y;z;angle;pos\n0;a;0;0;0;0;0\n2;a;20;0;40;0;0\n", AtZero, "mobility.y_column=z").At("a", 1),
        Is.EqualTo(new Point(10, 20)));

    [Test]
    public void A_heading_is_no_hemisphere() =>
        Assert.That(Movement("time,lat,lon,heading\n0,48,11,W\n", "mobility.origin=[11,48]").At("in", 0), Is.EqualTo(new Point(0, 0)));

    [TestCase("2025-03-30 01:59:59", "2025-03-30 03:00:01")]
    [TestCase("2025-10-26 02:59:59", "2025-10-26 02:00:01")]
    public void A_time_zone_bridges_a_change_of_clocks(string before, string after)
    {
        Assert.That(Movement($"time,x,y\n{before},0,0\n{after},20,0\n").Warnings, Has.Some.Contains("set mobility.time_zone"));
        AssertGoesEast(Movement($"time,x,y\n{before},0,0\n{after},20,0\n", "mobility.time_zone=Europe/Berlin"));
    }

    [Test]
    public void A_device_that_keeps_jumping_is_refused_though_no_column_explains_it()
    {
        var text = "time,x,y\n" + string.Concat(Enumerable.Range(0, 8).Select(i => $"{i},{i + (i % 2 * 900)},0\n"));
        Assert.That(Refusal(() => Movement(text)), Does.Contain("keeps jumping"));
        Assert.That(Movement(text, "mobility.device_column=none").Devices, Has.Count.EqualTo(1));
    }

    [Test]
    public void An_unknown_header_that_may_be_the_time_is_used_with_a_warning() =>
        Assert.That(Movement("my_time,x,y\n0,0,0\n20,20,0\n").Warnings, Has.Some.Contains("\"my_time\" is not a known header"));

    [Test]
    public void One_device_with_noisy_columns_is_one_and_several_in_any_order_are_not([Range(1, 12)] int seed)
    {
        var random = new Random(seed);
        var rows = Enumerable.Range(0, 4).SelectMany(device => Walk(random, device)).ToList();
        const string Header = "time,x,y,rsrp,rsrq,bars,cell_id,odd,k\n";
        var (alone, all) = (Header + string.Concat(rows.Take(60)), Header + string.Concat(seed % 2 == 0 ? rows : [.. rows.OrderBy(_ => random.Next())]));
        Assert.That(Movement(alone).Warnings, Has.None.Contains("several"));
        Assert.That(Gain(alone).Warnings, Has.None.Contains("several"));
        Assert.That(Refusal(() => Movement(all)), Does.Contain("Set mobility.device_column to \"k\""));
        Assert.That(Refusal(() => Gain(all)), Does.Contain("{ k = "));
    }

    [Test]
    public void Names_that_print_alike_are_one_device() =>
        Assert.That(Movement("time,device,x,y\n0,bus\u00a07,0,0\n2,bus 7,20,0\n3,bus 7\u200b,30,0\n").Devices, Is.EqualTo(new[] { "bus 7" }));

    [TestCase("ana", "ANA")]
    [TestCase("ana", "ａｎａ")]
    [TestCase("Zo\u00eb", "Zoe\u0308")]
    public void Names_that_are_nearly_alike_are_warned_of(string one, string other) =>
        Assert.That(Movement($"time,device,x,y\n0,{one},0,0\n2,{other},20,0\n").Warnings, Has.Some.Contains("nearly alike"));

    [Test]
    public void A_table_that_quotes_nmea_is_a_table() => Assert.That(
        Movement("time,lat,lon,raw\n0,48,11,\"$GPGGA,235959,4500.0,S,00700.0,W,1,8\"\n", "mobility.origin=[11,48]").At("in", 0),
        Is.EqualTo(new Point(0, 0)));

    [Test]
    public void A_header_may_stand_before_or_after_long_comments([Values("#", "%", "//")] string mark, [Values] bool before)
    {
        var comments = string.Concat(Enumerable.Repeat($"{mark} remark 12, on how the walk was logged\n", 2000));
        var text = before && mark == "#" ? $"time,x,y\n{comments}" : $"{comments}time,x,y\n";
        AssertGoesEast(Movement(text + "0,0,0\n2,20,0\n"));
    }

    [Test]
    public void A_long_name_is_refused_for_its_length() => Assert.That(Refusal(() => Movement($"time,id,x,y\n0,{new string('a', 257)},0,0\n")),
        Does.StartWith("in:2: the device name").And.Contain("257 characters"));

    [TestCase("{ id = 'c' }", "\"id\" holds \"a\", \"b\".")]
    [TestCase("{ idd = 'a' }", "Did you mean \"id\"?")]
    public void A_filter_that_finds_nothing_says_what_there_is(string filter, string message) =>
        Assert.That(Refusal(() => Movement("time,id,x,y\n0,a,0,0\n0,b,1,1\n", $"mobility.where={filter}")), Does.Contain(message));

    [Test]
    public void Scenarios_that_differ_only_in_a_filter_do_not_share_a_read()
    {
        var files = Holding(("in", "time,id,x,y\n0,a,0,0\n0,b,1,1\n"));
        Assert.That("ab".Select(name => files.Movement(ScenarioOf("mobility.file=in", $"mobility.where={{ id = '{name}' }}")).Devices[0]),
            Is.EqualTo(new[] { "a", "b" }));
    }

    [TestCase("PK\u0003\u0004....[Content_Types].xml", "Excel")]
    [TestCase("PK\u0003\u0004....doc.kml", "KMZ")]
    [TestCase("PAR1\u0015\u0004", "Parquet")]
    public void A_binary_format_is_named(string start, string name) => Assert.That(Refusal(() => Movement(start)), Does.Contain(name));

    private static void AssertGoesEast(IMovement movement) =>
        Assert.That(movement.At(movement.Devices[0], 1.5) - movement.At(movement.Devices[0], 0), Is.EqualTo(new Point(15, 0)));

    private static List<string> Walk(Random random, int device)
    {
        var at = new Point(400 * device, 300 * random.NextDouble());
        return [.. Enumerable.Range(0, 60).Select(second =>
        {
            at += new Point(random.Next(-2, 3), random.Next(-2, 3));
            var rsrp = -60 - (15 * (device * 3 % 4)) + random.Next(-3, 4);
            return string.Create(CultureInfo.InvariantCulture,
                $"{second + (device * 0.25)},{at.X},{at.Y:0.0},{rsrp},{rsrp / 2},{rsrp / 3},{random.Next(2)},{second % 2},{device}\n");
        })];
    }
}
