using System.Buffers;
using System.Text.Json;

namespace D2DEmu.Cli;

/// <summary>Writes the lines that a controller reads. Each holds until the next is written.</summary>
internal sealed class ControllerRequests(DeviceConstants initial)
{
    public const int Protocol = 1;

    private readonly ArrayBufferWriter<byte> line = new();
    private DeviceConstants device = initial;

    public ReadOnlyMemory<byte> Greeting()
    {
        using var json = Begin();
        json.WriteNumber("protocol", Protocol);
        WriteDevice(json);
        return End(json);
    }

    public ReadOnlyMemory<byte> Tti(int now, ReadOnlySpan<Observation> links, ReadOnlySpan<int> ended)
    {
        using var json = Begin(now, links.Length > 0 ? links[0].Device : device);
        json.WriteStartArray("ended"u8);
        foreach (var id in ended)
        {
            json.WriteNumberValue(id);
        }

        json.WriteEndArray();
        json.WriteStartArray("links"u8);
        foreach (ref readonly var link in links)
        {
            WriteLink(json, link);
        }

        json.WriteEndArray();
        return End(json);
    }

    public ReadOnlyMemory<byte> Cell(CellView cell)
    {
        using var json = Begin(cell.Tti, cell.Device);
        CellJson.Write(json, cell);
        return End(json);
    }

    private static void WriteLink(Utf8JsonWriter json, in Observation link)
    {
        json.WriteStartObject();
        json.WriteNumber("id"u8, link.Id);
        json.WriteString("name"u8, link.Name);
        json.WriteBoolean("is_first"u8, link.IsFirst);
        Write(json, "last_power_mw"u8, link.LastPowerMw);
        json.WriteNumber("site"u8, link.Site);
        json.WriteNumber("resource"u8, link.Resource);
        json.WriteNumber("granted_resource"u8, link.GrantedResource);
        json.WriteNumber("resource_count"u8, link.ResourceCount);
        Write(json, "enb_distance_m"u8, link.EnbDistanceM);
        json.WriteBoolean("is_report_fresh"u8, link.IsReportFresh);
        Write(json, "report_age_ms"u8, link.ReportAgeMs);
        Write(json, "gain"u8, link.Gain);
        Write(json, "distance_m"u8, link.DistanceM);
        Write(json, "path_loss"u8, link.PathLoss);
        Write(json, "enb_path_loss"u8, link.EnbPathLoss);
        Write(json, "sinr"u8, link.Sinr);
        Write(json, "density_per_m2"u8, link.DensityPerM2);
        Write(json, "minimum_gain"u8, link.MinimumGain);
        Write(json, "target_sinr"u8, link.TargetSinr);
        json.WriteBoolean("has_block"u8, link.HasBlock);
        Write(json, "queued_packets"u8, link.QueuedPackets);
        Write(json, "queued_bits"u8, link.QueuedBits);
        Write(json, "queue_age_ms"u8, link.QueueAgeMs);
        json.WriteNumber("blocks_out"u8, link.BlocksOut);
        json.WriteNumber("acks"u8, link.Acks);
        json.WriteNumber("nacks"u8, link.Nacks);
        json.WriteEndObject();
    }

    // JSON has no infinity, which is the SINR of a link with neither noise nor interference.
    public static void Write(Utf8JsonWriter json, ReadOnlySpan<byte> name, double? number)
    {
        if (number is { } value and not double.NaN)
        {
            json.WriteNumber(name, Math.Min(value, float.MaxValue));
        }
        else
        {
            json.WriteNull(name);
        }
    }

    private void WriteDevice(Utf8JsonWriter json)
    {
        json.WriteStartObject("device");
        json.WriteNumber("seed", device.Seed);
        json.WriteNumber("replication", device.Replication);
        json.WriteNumber("tti_ms", device.TtiMs);
        json.WriteNumber("max_power_mw", device.MaxPowerMw);
        json.WriteNumber("min_power_mw", device.MinPowerMw);
        json.WriteNumber("max_range_m", device.MaxRangeM);
        json.WriteNumber("min_range_m", device.MinRangeM);
        json.WriteNumber("path_loss_exponent", device.PathLossExponent);
        json.WriteNumber("max_range_loss", device.PathLossAt(device.MaxRangeM));
        json.WriteNumber("noise_mw", device.NoiseMw);
        json.WriteNumber("margin", device.Margin);
        json.WriteNumber("mu", device.Mu);
        json.WriteEndObject();
    }

    private Utf8JsonWriter Begin(int now, DeviceConstants present)
    {
        var json = Begin();
        json.WriteNumber("tti"u8, now);
        json.WriteNumber("time_ms"u8, now * device.TtiMs);
        if (present != device)
        {
            device = present;
            WriteDevice(json);
        }

        return json;
    }

    private Utf8JsonWriter Begin()
    {
        line.ResetWrittenCount();
        var json = new Utf8JsonWriter(line);
        json.WriteStartObject();
        return json;
    }

    private ReadOnlyMemory<byte> End(Utf8JsonWriter json)
    {
        json.WriteEndObject();
        json.Flush();
        line.Write("\n"u8);
        return line.WrittenMemory;
    }
}
