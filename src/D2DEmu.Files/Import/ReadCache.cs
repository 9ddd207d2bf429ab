namespace D2DEmu.Files;

/// <summary>Lets threads share one read of a file. It keeps the latest few, so that a long sweep does not pile them up.</summary>
internal sealed class ReadCache<T>(int capacity)
{
    private readonly OrderedDictionary<string, Lazy<T>> entries = [];

    public T Get(string key, Func<T> read)
    {
        Lazy<T>? entry;
        lock (entries)
        {
            entries.Remove(key, out entry);
            entries.Add(key, entry ??= new Lazy<T>(read));
            if (entries.Count > capacity)
            {
                entries.RemoveAt(0);
            }
        }

        try
        {
            return entry.Value;
        }
        catch (BadInputException)
        {
            // The user of a live console may mend the file and ask again.
            lock (entries)
            {
                entries.Remove(key);
            }

            throw;
        }
    }
}
