using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;
using static Monitoring.Import.Tests.Support.CompoundWriter;
using static Monitoring.Import.Tests.Support.Workbook;

namespace Monitoring.Import.Tests.Support;

/// <summary>Encrypts workbooks as [MS-OFFCRYPTO] says. <c>ProtectedWorkbookTests</c> checks these files with another reader.</summary>
[SuppressMessage("Security", "CA5350", Justification = "The file format prescribes the algorithm.")]
internal static class Protected
{
    public const string DefaultPassword = "VelvetSweatshop";

    private static readonly byte[] Salt = [.. "sixteen of salt."u8];
    private static readonly byte[] Sample = [.. "a sample to hash"u8];

    public static InputFile Packed(byte[] description, byte[] package) =>
        Files.Of(Write(("EncryptionInfo", description), ("EncryptedPackage", package)), "book.xlsx");

    public static InputFile Standard(InputFile book, int keyBits = 128, string password = DefaultPassword)
    {
        var (description, package) = StandardStreams(book, keyBits, password);
        return Packed(description, package);
    }

    public static (byte[] Description, byte[] Package) StandardStreams(InputFile book, int keyBits = 128, string password = DefaultPassword)
    {
        var hash = SHA1.HashData([.. Stretched(HashAlgorithmName.SHA1, password, 50_000), .. U32(0)]);
        byte[] Half(int mask) => SHA1.HashData([.. Padded(hash, 64).Select(value => (byte)(value ^ mask))]);
        using var aes = Aes.Create();
        aes.Key = [.. Half(0x36).Concat(Half(0x5C)).Take(keyBits / 8)];
        byte[] Encrypt(byte[] plain) => aes.EncryptEcb(plain, PaddingMode.Zeros);

        var header = Header(flags: 0x24, algorithm: 0x660E + ((keyBits - 128) / 64), keyBits, provider: 0x18);
        byte[] description =
            [3, 0, 2, 0, .. header, .. U32(16), .. Salt, .. Encrypt(Sample), .. U32(20), .. Encrypt(SHA1.HashData(Sample))];
        return (description, [.. BitConverter.GetBytes(book.Bytes().LongLength), .. Encrypt(book.Bytes())]);
    }

    public static InputFile Agile(InputFile book, int rounds, string hash = "SHA512", int keyBits = 256, string password = DefaultPassword)
    {
        var (description, package) = AgileStreams(book, rounds, hash, keyBits, password);
        return Packed(description, package);
    }

    public static (byte[] Description, byte[] Package) AgileStreams(
        InputFile book, int rounds, string hash = "SHA512", int keyBits = 256, string password = DefaultPassword)
    {
        const string Schemas = "http://schemas.microsoft.com/office/2006";
        var algorithm = new HashAlgorithmName(hash);
        var secret = Stretched(algorithm, password, rounds);
        byte[] Hash(byte[] bytes) => CryptographicOperations.HashData(algorithm, bytes);
        string Sealed(byte[] value, string purpose) =>
            Convert.ToBase64String(Cbc(Hash([.. secret, .. Convert.FromHexString(purpose)])[..(keyBits / 8)], Salt, value));

        var key = SHA256.HashData(Sample)[..(keyBits / 8)];
        byte[] archiveSalt = [.. "some other salt."u8];
        var cipher = $"saltSize='16' blockSize='16' keyBits='{keyBits}' hashSize='{secret.Length}' "
            + $"cipherAlgorithm='AES' cipherChaining='ChainingModeCBC' hashAlgorithm='{hash}'";
        var xml = $"""
            <encryption xmlns='{Schemas}/encryption' xmlns:p='{Schemas}/keyEncryptor/password'>
            <keyData {cipher} saltValue='{Convert.ToBase64String(archiveSalt)}'/>
            <keyEncryptors><keyEncryptor uri='{Schemas}/keyEncryptor/password'>
            <p:encryptedKey spinCount='{rounds}' {cipher} saltValue='{Convert.ToBase64String(Salt)}'
             encryptedVerifierHashInput='{Sealed(Sample, "FEA7D2763B4B9E79")}'
             encryptedVerifierHashValue='{Sealed(Hash(Sample), "D7AA0F6D3061344E")}'
             encryptedKeyValue='{Sealed(key, "146E0BE7ABACD0D6")}'/>
            </keyEncryptor></keyEncryptors></encryption>
            """;
        var segments = book.Bytes().Chunk(4096).SelectMany((plain, index) => Cbc(key, Hash([.. archiveSalt, .. U32(index)])[..16], plain));
        byte[] description = [4, 0, 4, 0, .. U32(0x40), .. Encoding.UTF8.GetBytes(xml)];
        return (description, [.. BitConverter.GetBytes(book.Bytes().LongLength), .. segments]);
    }

    /// <summary>An XLS as Excel 2002 and later encrypt it.</summary>
    public static InputFile CryptoApiXls(Sheet[] sheets, int keyBits = 128, string password = DefaultPassword)
    {
        const int Begin = 0x809, FilePass = 0x2F, BoundSheet = 0x85;
        var secret = Stretched(HashAlgorithmName.SHA1, password, rounds: 0);
        byte[] MaskOf(int block) => Rc4Mask(Padded(SHA1.HashData([.. secret, .. U32(block)])[..(keyBits / 8)], 16));

        byte[] verifier = [.. Sample.Concat(SHA1.HashData(Sample)).Zip(MaskOf(0), (value, mask) => (byte)(value ^ mask))];
        var header = Header(flags: 0x04, algorithm: 0x6801, keyBits, provider: 1);
        var filePass = Record(FilePass, [1, 0, 4, 0, 2, 0], header, U32(16), Salt, verifier[..16], U32(20), verifier[16..]);
        var stream = XlsRecords(sheets, filePass, [], []);

        byte[] masks = [.. Enumerable.Range(0, (stream.Length / 1024) + 1).SelectMany(MaskOf)];
        for (var start = 0; start < stream.Length;)
        {
            var type = BitConverter.ToUInt16(stream, start);
            var end = start + 4 + BitConverter.ToUInt16(stream, start + 2);
            for (var place = start + (type == BoundSheet ? 8 : 4); place < end && type is not (Begin or FilePass); place++)
                stream[place] ^= masks[place];
            start = end;
        }

        return Files.Of(Write(("Workbook", stream)), "book.xls");
    }

    /// <summary>The flags, the header's length, and the header, whose provider has no name.</summary>
    private static byte[] Header(int flags, int algorithm, int keyBits, int provider)
    {
        const int Sha1 = 0x8004;
        int[] fields = [flags, 34, flags, 0, algorithm, Sha1, keyBits, provider, 0, 0];
        return [.. fields.SelectMany(U32), 0, 0];
    }

    private static byte[] Stretched(HashAlgorithmName algorithm, string password, int rounds)
    {
        var hash = CryptographicOperations.HashData(algorithm, [.. Salt, .. Encoding.Unicode.GetBytes(password)]);
        for (var round = 0; round < rounds; round++)
            hash = CryptographicOperations.HashData(algorithm, [.. U32(round), .. hash]);
        return hash;
    }

    private static byte[] Cbc(byte[] key, byte[] vector, byte[] plain)
    {
        using var aes = Aes.Create();
        aes.Key = key;
        return aes.EncryptCbc(plain, vector, PaddingMode.Zeros);
    }

    /// <summary>The first 1,024 bytes that RC4 gives under the key.</summary>
    private static byte[] Rc4Mask(byte[] key)
    {
        byte[] state = [.. Enumerable.Range(0, 256).Select(value => (byte)value)];
        for (int i = 0, j = 0; i < 256; i++)
        {
            j = (j + state[i] + key[i % key.Length]) % 256;
            (state[i], state[j]) = (state[j], state[i]);
        }

        var mask = new byte[1024];
        for (int place = 0, j = 0; place < mask.Length; place++)
        {
            var i = (place + 1) % 256;
            j = (j + state[i]) % 256;
            (state[i], state[j]) = (state[j], state[i]);
            mask[place] = state[(state[i] + state[j]) % 256];
        }

        return mask;
    }
}
