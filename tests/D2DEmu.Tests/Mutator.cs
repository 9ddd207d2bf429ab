using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace D2DEmu.Tests;

/// <summary>Damages valid inputs in seeded ways. <c>D2DEMU_FUZZ_SECONDS</c> makes each fuzz test go on for that long.</summary>
/// <param name="seed">One seed gives one sequence of inputs.</param>
/// <param name="words">Pieces of the format under test, to splice in besides the usual troublemakers.</param>
internal sealed class Mutator(int seed, params string[] words)
{
    private static readonly string[] Troublemakers =
    [
        "", "0", "-0", "-1", "1e308", "-1e308", "1e-320", "1e999", "NaN", "inf", "2147483648", "99999999999999999999", "0.0000001", "1,234",
        "\"", "'", ",", ";", ":", "\t", " ", "\n", "\r", "\r\n", "\n\n", "\0", "\u001b[2J", "\ufeff", "é", "٣", "𝟘", "#", "<", ">", "&",
            "=", "[", "-",
    ];

    private readonly Random random = new(seed);
    private readonly byte[][] pieces = [.. Troublemakers.Concat(words).Select(Encoding.UTF8.GetBytes)];

    /// <summary>
    /// Tries mutants of the samples. Anything but success or <see cref="BadInputException"/> fails the test and shows the input.
    /// </summary>
    public void Fuzz(IReadOnlyList<byte[]> samples, int rounds, Action<byte[]> read)
    {
        var seconds = double.Parse(Environment.GetEnvironmentVariable("D2DEMU_FUZZ_SECONDS") ?? "0", CultureInfo.InvariantCulture);
        var (watch, round, accepted) = (Stopwatch.StartNew(), 0, 0);
        for (; round < rounds || watch.Elapsed.TotalSeconds < seconds; round++)
        {
            var input = Mutate(samples[round % samples.Count]);
            try
            {
                read(input);
                accepted++;
            }
            catch (BadInputException)
            {
            }
            catch (Exception fault)
            {
                Assert.Fail($"Round {round}: {fault}\n{Encoding.UTF8.GetString(input)}\n{Convert.ToBase64String(input)}");
            }
        }

        TestContext.Out.WriteLine($"{round} mutants, {accepted} accepted");
        Assert.That(accepted, Is.Positive, "Every mutant was refused, so the fuzzing reached little.");
    }

    public byte[] Mutate(byte[] sample)
    {
        var bytes = sample.ToList();
        for (var changes = 1 + random.Next(4); changes > 0 && bytes.Count > 0; changes--)
        {
            var at = random.Next(bytes.Count);
            var length = Math.Min(bytes.Count - at, 1 + random.Next(random.Next(2) == 0 ? 4 : 80));
            switch (random.Next(9))
            {
                case 0:
                    bytes[at] ^= (byte)(1 << random.Next(8));
                    break;
                case 1:
                    bytes.RemoveRange(at, random.Next(4) == 0 ? bytes.Count - at : length);
                    break;
                case 2:
                    bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(at, length));
                    break;
                case 3:
                    bytes.InsertRange(at, pieces[random.Next(pieces.Length)]);
                    break;
                case 4:
                    var (start, count) = Around(bytes, at, letter => letter != '\n');
                    bytes.InsertRange(Around(bytes, random.Next(bytes.Count), letter => letter != '\n').Start,
                        [.. bytes.GetRange(start, count), (byte)'\n']);
                    break;
                case 5:
                    bytes[at] = char.IsAsciiDigit((char)bytes[at]) ? (byte)('0' + random.Next(10)) : bytes[at];
                    break;
                default:
                    (start, count) = Around(bytes, at, letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '_');
                    bytes.RemoveRange(start, count);
                    bytes.InsertRange(start, pieces[random.Next(pieces.Length)]);
                    break;
            }
        }

        return [.. bytes];
    }

    private static (int Start, int Count) Around(List<byte> bytes, int at, Func<char, bool> belongs)
    {
        var start = at == 0 ? 0 : bytes.FindLastIndex(at - 1, letter => !belongs((char)letter)) + 1;
        var end = bytes.FindIndex(at, letter => !belongs((char)letter));
        return (start, (end < 0 ? bytes.Count : end) - start);
    }
}
