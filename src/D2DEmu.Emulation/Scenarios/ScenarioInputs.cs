namespace D2DEmu.Emulation.Scenarios;

internal static class ScenarioInputs
{
    /// <summary>The reader of a scenario's files. One made in code has none, since this layer does not touch the disk.</summary>
    public static IInputSource Inputs(this Scenario scenario) => scenario.Parts.Inputs
        ?? throw scenario.OriginOf().Error("a scenario that names files must come from ScenarioFile.Load or ScenarioFile.Parse.");

    /// <summary>The index of a device of the mobility file.</summary>
    public static int Find(this IMovement? movement, Placement.Device device)
    {
        var devices = movement?.Devices
            ?? throw device.Origin.Error($"unknown device {TomlValue.Show(device.Name)}: there is no mobility.file to take it from.");
        for (var i = 0; i < devices.Count; i++)
        {
            if (devices[i] == device.Name || devices[i] == device.Name.Replace('\u00a0', ' '))
            {
                return i;
            }
        }

        var hint = Spelling.Hint(device.Name, devices);
        throw device.Origin.Error($"unknown device {TomlValue.Show(device.Name)}."
            + (hint.Length > 0 ? hint : $" The mobility file has {TomlValue.Show(devices.Cast<object>().ToArray())}."));
    }
}
