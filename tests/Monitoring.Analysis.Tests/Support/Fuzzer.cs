using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Monitoring.Analysis.Tests.Support;

/// <summary>
/// Damages a sound input in seeded ways, and gives each result to a parser. The parser may not throw, hang, or allocate more than
/// a cap. The environment variable FUZZ_FACTOR multiplies the number of seeds.
/// </summary>
internal static partial class Fuzzer
{
    private const long MaxAllocatedBytes = 64 << 20;

    private static readonly TimeSpan HangGuard = TimeSpan.FromMinutes(2);

    private static readonly int Factor = int.Parse(Environment.GetEnvironmentVariable("FUZZ_FACTOR") ?? "1", CultureInfo.InvariantCulture);

    private static readonly string[] Tokens =
    [
        "", "0", "-1", "1", "12", "0.0", "-0", "1,234", "(5)", "65536", "2000000000", "2147483647", "-2147483648", "9223372036854775807",
        "79228162514264337593543950335", "1e-28", "1e21", "1e308", "-1e308", "1e999", "NaN", "null", "true", "[]", "{}", "\"\"", "\"",
        "\\ud800", "\0", "\n", " ", ",", ";", "<", "&#0;", "_xD800_", "XFD1", "0001-01-01", "9999-12-31", "1900-01-01", "2999Q4", "1900",
        "٣", "İ", "😀", "тис. грн", new('9', 400), new('x', 40_000), new('[', 200),
    ];

    private static readonly int[] Integers = [0, 1, -1, -2, 0x7F, 0xFF, 0x7FFF, 0xFFFF, 0x10000, int.MaxValue, int.MinValue];

    /// <param name="parse">Asserts what must hold of any result. Only its own thread's allocations are counted.</param>
    public static Task Run(byte[] sound, Action<byte[]> parse, int seeds = 200) => Run(random => Damage(sound, random), parse, seeds);

    public static Task Run(string sound, Action<string> parse, int seeds = 200) =>
        Run(Encoding.UTF8.GetBytes(sound), bytes => parse(Encoding.UTF8.GetString(bytes)), seeds);

    public static async Task Run<T>(Func<Random, T> make, Action<T> parse, int seeds = 200)
    {
        for (var seed = 1; seed <= seeds * Factor; seed++)
        {
            var input = make(new Random(seed));
            try
            {
                var allocated = await Task.Run(() => Allocated(() => parse(input))).WaitAsync(HangGuard);
                Assert.InRange(allocated, 0, MaxAllocatedBytes);
            }
            catch (Exception error)
            {
                throw new InvalidOperationException($"Seed {seed} failed.", error);
            }
        }
    }

    public static long Allocated(Action action)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    public static byte[] Damage(byte[] sound, Random random)
    {
        // Half of the inputs keep their syntax, so that they reach the checks behind the parser.
        var onlyValues = random.Next(2) == 0 && !sound.Contains((byte)0);
        var bytes = sound;
        for (var changes = random.Next(1, 4); changes > 0 && bytes.Length > 0; changes--)
            bytes = onlyValues ? ReplaceValue(bytes, random) : ChangeBytes(bytes, random);
        return bytes;
    }

    private static byte[] ReplaceValue(byte[] bytes, Random random)
    {
        var pattern = random.Next(2) == 0 ? Number() : Word();
        var values = pattern.Matches(Encoding.Latin1.GetString(bytes));
        if (values.Count == 0)
            return bytes;
        var value = values[random.Next(values.Count)];
        var other = values[random.Next(values.Count)];
        var replacement = random.Next(4) == 0 ? Encoding.Latin1.GetBytes(other.Value) : Token(random);
        return Splice(bytes, value.Index, value.Length, replacement);
    }

    private static byte[] ChangeBytes(byte[] bytes, Random random)
    {
        var place = random.Next(bytes.Length);
        var length = random.Next(Math.Min(64, bytes.Length - place) + 1);
        var integer = BitConverter.GetBytes(Integers[random.Next(Integers.Length)]);
        return random.Next(10) switch
        {
            0 => bytes[..place],
            1 => Splice(bytes, place, length, []),
            2 => Splice(bytes, place, 0, Token(random)),
            3 => Splice(bytes, place, 0, Repeated(bytes[place..(place + length)], random.Next(1, 200))),
            4 or 5 => Splice(bytes, place, 4, integer),
            6 or 7 => Splice(bytes, place, 2, integer[..2]),
            _ => Splice(bytes, place, 1, [(byte)random.Next(256)]),
        };
    }

    private static byte[] Repeated(byte[] run, int times) => [.. Enumerable.Repeat(run, times).SelectMany(bytes => bytes)];

    private static byte[] Token(Random random) => Encoding.UTF8.GetBytes(Tokens[random.Next(Tokens.Length)]);

    private static byte[] Splice(byte[] bytes, int place, int removed, byte[] added) =>
        [.. bytes.AsSpan(0, place), .. added, .. bytes.AsSpan(Math.Min(place + removed, bytes.Length))];

    [GeneratedRegex(@"-?[0-9][0-9.]*")]
    private static partial Regex Number();

    [GeneratedRegex(@"[A-Za-z0-9_.\-\x80-\xFF]+|""[^""]*""")]
    private static partial Regex Word();
}
