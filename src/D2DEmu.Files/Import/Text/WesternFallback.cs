using System.Text;

namespace D2DEmu.Files;

/// <summary>Reads bytes that are not UTF-8 as Windows-1252, and remembers having done so.</summary>
internal sealed class WesternFallback : DecoderFallback
{
    public bool Used { get; private set; }

    public override int MaxCharCount => 4;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Letters(this);

    private sealed class Letters(WesternFallback owner) : DecoderFallbackBuffer
    {
        private string letters = "";
        private int next;

        public override int Remaining => letters.Length - next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            (letters, next, owner.Used) = (CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytesUnknown), 0, true);
            return true;
        }

        public override char GetNextChar() => Remaining > 0 ? letters[next++] : '\0';

        public override bool MovePrevious()
        {
            var moves = next > 0;
            next -= moves ? 1 : 0;
            return moves;
        }
    }
}
