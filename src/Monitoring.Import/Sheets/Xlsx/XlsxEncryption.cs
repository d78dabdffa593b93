using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Xml;

namespace Monitoring.Import.Sheets.Xlsx;

/// <summary>
/// Opens an XLSX that is encrypted under the <see cref="DefaultPassword"/>. [MS-OFFCRYPTO] has two schemes for that: the standard one
/// of Excel 2007 and LibreOffice, which is here, and the <see cref="AgileEncryption"/> of later versions of Excel.
/// </summary>
[SuppressMessage("Security", "CA5350", Justification = "The file format prescribes the algorithm.")]
internal static class XlsxEncryption
{
    private const int AesBlockSize = 16;
    private const int StandardRounds = 50_000;

    /// <param name="description">The stream that says how the package is encrypted.</param>
    /// <param name="package">The archive's length in 8 bytes, and then the encrypted archive.</param>
    /// <returns>The archive.</returns>
    public static byte[] Decrypt(byte[] description, byte[] package, CancellationToken cancellation)
    {
        var length = package.Int32At(0);
        var padding = -length & (AesBlockSize - 1);
        var encrypted = package.BytesAt(sizeof(long), length + padding);
        try
        {
            var archive = description switch
            {
                [2 or 3 or 4, 0, 2, 0, ..] => DecryptStandard(description, encrypted, cancellation),
                [4, 0, 4, 0, _, _, _, _, .. var xml] => AgileEncryption.Decrypt(xml, encrypted, cancellation),
                _ => throw Limits.Locked(),
            };
            return length >= 0 ? archive[..length] : throw new InvalidDataException();
        }
        catch (Exception error) when (error is XmlException or FormatException or CryptographicException)
        {
            throw new InvalidDataException(null, error);
        }
    }

    /// <summary>After the version and the flags come the header's length, the header, and the verifier.</summary>
    private static byte[] DecryptStandard(ReadOnlySpan<byte> description, ReadOnlySpan<byte> encrypted, CancellationToken cancellation)
    {
        var header = description.BytesAt(12, description.Int32At(8));
        var keyBits = header.Int32At(16);
        if (keyBits is not (128 or 192 or 256))
            throw Limits.Locked();

        var verifier = description.BytesAt(12 + header.Length, 72);
        using var aes = Aes.Create();
        aes.Key = StandardKey(salt: verifier[4..20], cancellation)[..(keyBits / 8)];

        // Under the right password, these are 16 random bytes and their hash.
        var sample = aes.DecryptEcb(verifier[20..36], PaddingMode.None);
        var hash = aes.DecryptEcb(verifier[40..], PaddingMode.None);
        if (!hash.AsSpan().StartsWith(SHA1.HashData(sample)))
            throw Limits.Locked();
        return aes.DecryptEcb(encrypted, PaddingMode.None);
    }

    private static byte[] StandardKey(ReadOnlySpan<byte> salt, CancellationToken cancellation)
    {
        var secret = DefaultPassword.Hash(HashAlgorithmName.SHA1, salt, StandardRounds, cancellation);
        byte[] block = [.. SHA1.HashData([.. secret, 0, 0, 0, 0]), .. new byte[64 - SHA1.HashSizeInBytes]];
        return [.. HashMasked(0x36), .. HashMasked(0x5C)];

        byte[] HashMasked(byte mask) => SHA1.HashData(Array.ConvertAll(block, value => (byte)(value ^ mask)));
    }
}
