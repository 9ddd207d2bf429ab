namespace D2DEmu.Files;

/// <summary>Reads another stream once from start to end, with a look ahead.</summary>
internal class ForwardStream(Stream source) : Stream
{
    private const int PeekBytes = 4096;

    private ReadOnlyMemory<byte> ahead;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <summary>Whether a read has found nothing left.</summary>
    public bool Drained { get; private set; }

    /// <summary>The next few thousand bytes, which are still to be read.</summary>
    public ReadOnlySpan<byte> Peek()
    {
        var bytes = new byte[PeekBytes];
        PutBack(bytes.AsMemory(0, ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)));
        return ahead.Span;
    }

    public void PutBack(ReadOnlyMemory<byte> bytes) => (ahead, Drained) = (bytes, false);

    public sealed override int Read(Span<byte> buffer)
    {
        var count = Math.Min(buffer.Length, ahead.Length);
        ahead.Span[..count].CopyTo(buffer);
        ahead = ahead[count..];
        if (count == 0 && !buffer.IsEmpty)
        {
            count = Fetch(buffer);
            Drained = count == 0;
        }

        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected virtual int Fetch(Span<byte> buffer) => source.Read(buffer);

    protected override void Dispose(bool disposing)
    {
        source.Dispose();
        base.Dispose(disposing);
    }
}
