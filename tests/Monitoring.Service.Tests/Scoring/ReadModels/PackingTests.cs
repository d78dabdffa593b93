using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Service.Tests.Scoring.ReadModels;

public sealed class PackingTests
{
    private static readonly double[] Edges =
    [
        0, -0.0, 1, -1, 100, -100, 127, -128, 128, double.NaN, -double.NaN, BitConverter.Int64BitsToDouble(0x7FF8_0000_0000_0001),
        double.PositiveInfinity, double.NegativeInfinity, double.Epsilon, double.MaxValue, double.MinValue, long.MaxValue, long.MinValue,
        (1L << 47) - 1, 1L << 47, -(1L << 47), 1 - (1L << 47), 140_737_488_355_300, 0.1, 1e21,
    ];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Every_bit_of_every_value_comes_back(int seed)
    {
        var random = new Random(seed);
        double Any() => random.Next(4) switch
        {
            0 => Edges[random.Next(Edges.Length)],
            1 => random.NextInt64(-1L << random.Next(60), 1L << random.Next(60)),
            2 => random.NextInt64(-1L << random.Next(45), 1L << random.Next(45)) * 100,
            _ => BitConverter.Int64BitsToDouble(random.NextInt64(long.MinValue, long.MaxValue)),
        };

        for (var trial = 0; trial < 300; trial++)
        {
            var rows = random.Next(12);
            var width = random.Next(1, 9);
            var values = new double[rows * width];
            for (var i = 0; i < values.Length; i++)
                values[i] = i >= width && random.Next(4) == 0 ? values[i - width] : Any();

            var unpacked = Packing.Unpack(Packing.Pack(values, width), rows, width);

            Assert.Equal(values.Select(BitConverter.DoubleToInt64Bits), unpacked.Select(BitConverter.DoubleToInt64Bits));
        }
    }

    [Fact]
    public void Unknown_values_zeros_and_repeats_take_half_a_byte_and_round_amounts_few_more()
    {
        double[] values = [double.NaN, 0, 0.37, 2_500_000, double.NaN, 0, 0.37, 2_500_000];

        Assert.Equal(4 + 8 + 2, Packing.Pack(values, width: 4).Length);
    }

    [Fact]
    public void Bytes_of_another_layout_are_refused()
    {
        var packed = Packing.Pack([0.1, 0.2, 0.3, 0.4], width: 4);

        Assert.Throws<InvalidDataException>(() => Packing.Unpack(packed, rows: 1, width: 3));
    }
}
