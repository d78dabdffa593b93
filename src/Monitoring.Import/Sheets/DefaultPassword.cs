using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Monitoring.Import.Sheets;

/// <summary>
/// Spreadsheets encrypt a workbook whose structure is protected under this published password, and open it without asking for one.
/// </summary>
internal static class DefaultPassword
{
    public static byte[] Bytes { get; } = Encoding.Unicode.GetBytes("VelvetSweatshop");

    /// <summary>Hashes the salt with the password, and then each round's number with the hash so far.</summary>
    public static byte[] Hash(HashAlgorithmName algorithm, ReadOnlySpan<byte> salt, int rounds, CancellationToken cancellation)
    {
        using var hasher = IncrementalHash.CreateHash(algorithm);
        hasher.AppendData([.. salt, .. Bytes]);
        byte[] numberAndHash = [0, 0, 0, 0, .. hasher.GetHashAndReset()];
        for (var round = 0; round < rounds; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            BinaryPrimitives.WriteInt32LittleEndian(numberAndHash, round);
            hasher.AppendData(numberAndHash);
            hasher.GetHashAndReset(numberAndHash.AsSpan(sizeof(int)));
        }

        return numberAndHash[sizeof(int)..];
    }
}
