using System.Security.Cryptography;

namespace Monitoring.Import.Sheets.Xlsx;

/// <summary>The agile scheme of [MS-OFFCRYPTO]. The password opens a random key, and that key opens the archive.</summary>
internal static class AgileEncryption
{
    private const int SegmentSize = 4096;
    private const int AesBlockSize = 16;

    /// <summary>The most that the format allows. Excel uses 100,000.</summary>
    private const int MaxRounds = 10_000_000;

    // Each value that the password opens has a key of its own, which is derived with one of these constants.
    private static readonly byte[] ForSample = [0xFE, 0xA7, 0xD2, 0x76, 0x3B, 0x4B, 0x9E, 0x79];
    private static readonly byte[] ForHash = [0xD7, 0xAA, 0x0F, 0x6D, 0x30, 0x61, 0x34, 0x4E];
    private static readonly byte[] ForKey = [0x14, 0x6E, 0x0B, 0xE7, 0xAB, 0xAC, 0xD0, 0xD6];

    /// <param name="description">XML with the element <c>keyData</c>, and then an <c>encryptedKey</c> for each way in.</param>
    public static byte[] Decrypt(byte[] description, ReadOnlySpan<byte> encrypted, CancellationToken cancellation)
    {
        using var xml = new XmlPart(new MemoryStream(description), cancellation);
        Cipher? ofArchive = null;
        while (xml.NextElement())
        {
            if (xml.Name == "keyData")
                ofArchive = Cipher.Of(xml);
            else if (xml.Name == "encryptedKey" && xml["spinCount"] is not null && ofArchive is not null)
                return DecryptSegments(ofArchive, OpenKey(xml, cancellation), encrypted);
        }

        throw Limits.Locked();
    }

    private static byte[] OpenKey(XmlPart xml, CancellationToken cancellation)
    {
        var cipher = Cipher.Of(xml);
        if (xml.Integer("spinCount") is not (>= 0 and <= MaxRounds and var rounds))
            throw new InvalidDataException();
        var secret = DefaultPassword.Hash(cipher.Algorithm, cipher.Salt, rounds, cancellation);

        // Under the right password, these are as many random bytes as the salt has, and their hash.
        var sample = Open("encryptedVerifierHashInput", ForSample).BytesAt(0, cipher.Salt.Length);
        var hash = Open("encryptedVerifierHashValue", ForHash);
        if (!hash.AsSpan().StartsWith(cipher.Hash(sample)))
            throw Limits.Locked();
        return Open("encryptedKeyValue", ForKey);

        byte[] Open(string attribute, byte[] purpose)
        {
            using var aes = Aes.Create();
            aes.Key = Fitted(cipher.Hash([.. secret, .. purpose]), cipher.KeySize);
            return aes.DecryptCbc(BytesOf(xml, attribute), Fitted(cipher.Salt, AesBlockSize), PaddingMode.None);
        }
    }

    private static byte[] DecryptSegments(Cipher cipher, byte[] key, ReadOnlySpan<byte> encrypted)
    {
        using var aes = Aes.Create();
        aes.Key = Fitted(key, cipher.KeySize);
        var archive = new byte[encrypted.Length];
        for (var start = 0; start < encrypted.Length; start += SegmentSize)
        {
            var segment = encrypted.Slice(start, Math.Min(SegmentSize, encrypted.Length - start));
            var vector = cipher.Hash([.. cipher.Salt, .. BitConverter.GetBytes(start / SegmentSize)]);
            aes.DecryptCbc(segment, Fitted(vector, AesBlockSize), archive.AsSpan(start), PaddingMode.None);
        }

        return archive;
    }

    /// <summary>Cuts the bytes to a length, or pads them as the format prescribes.</summary>
    private static byte[] Fitted(byte[] bytes, int length) => [.. bytes.Concat(Enumerable.Repeat((byte)0x36, length)).Take(length)];

    private static byte[] BytesOf(XmlPart xml, string attribute) =>
        Convert.FromBase64String(xml[attribute] ?? throw new InvalidDataException());

    /// <param name="KeySize">In bytes.</param>
    private sealed record Cipher(HashAlgorithmName Algorithm, int KeySize, byte[] Salt)
    {
        /// <summary>Spreadsheets write 16 bytes. The salt is hashed again for every segment, so it may not be huge.</summary>
        private const int MaxSaltSize = 1024;

        /// <summary>The format allows further ciphers and hashes, but Excel writes them only if an administrator makes it.</summary>
        public static Cipher Of(XmlPart xml)
        {
            var algorithm = xml["hashAlgorithm"]?.Replace("-", "", StringComparison.Ordinal);
            var keyBits = xml.Integer("keyBits") ?? 0;
            var isAes = xml["cipherAlgorithm"] == "AES" && xml["cipherChaining"] == "ChainingModeCBC" && keyBits is 128 or 192 or 256;
            if (!isAes || algorithm is not ("SHA1" or "SHA256" or "SHA384" or "SHA512"))
                throw Limits.Locked();

            var salt = BytesOf(xml, "saltValue");
            if (salt.Length > MaxSaltSize)
                throw new InvalidDataException();
            return new(new HashAlgorithmName(algorithm), keyBits / 8, salt);
        }

        public byte[] Hash(ReadOnlySpan<byte> bytes) => CryptographicOperations.HashData(Algorithm, bytes);
    }
}
