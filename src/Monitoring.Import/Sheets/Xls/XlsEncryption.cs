using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;

namespace Monitoring.Import.Sheets.Xls;

/// <summary>Opens an XLS that is encrypted under the <see cref="DefaultPassword"/>, by either RC4 scheme of [MS-OFFCRYPTO].</summary>
[SuppressMessage("Security", "CA5350", Justification = "The file format prescribes the algorithm.")]
[SuppressMessage("Security", "CA5351", Justification = "The file format prescribes the algorithm.")]
internal static class XlsEncryption
{
    private const int BlockSize = 1024;
    private const int SaltSize = 16;

    /// <summary>Decrypts, in place, the records after the one that describes the encryption.</summary>
    public static void Decrypt(BiffRecord filePass, CancellationToken cancellation)
    {
        var keyOfBlock = filePass.Body switch
        {
            [1, 0, 1, 0, 1, 0, .. var header] => OpenStandard(header),
            [1, 0, 2 or 3 or 4, 0, 2, 0, .. var header] => OpenCryptoApi(header),
            _ => throw Limits.Locked(),
        };

        var stream = filePass.Stream;
        var block = -1;
        byte[] mask = [];
        for (var record = filePass.Next; record.Offset <= stream.Length - BiffRecord.HeaderSize; record = record.Next)
        {
            cancellation.ThrowIfCancellationRequested();
            var end = record.Next.Offset;
            for (var place = record.Offset + BiffRecord.HeaderSize + PlainBytes(record); place < end; place++)
            {
                if (place / BlockSize != block)
                {
                    block = place / BlockSize;
                    mask = Rc4(keyOfBlock(block), new byte[BlockSize]);
                }

                stream[place] ^= mask[place % BlockSize];
            }
        }
    }

    /// <summary>How much of a record's body is left unencrypted.</summary>
    private static int PlainBytes(BiffRecord record) => record.Type switch
    {
        RecordType.Bof => record.Body.Length,
        RecordType.BoundSheet => sizeof(int),
        _ => 0,
    };

    private static Func<int, byte[]> OpenStandard(ReadOnlySpan<byte> header)
    {
        byte[] salted = [.. MD5.HashData(DefaultPassword.Bytes)[..5], .. header.BytesAt(0, SaltSize)];
        var secret = MD5.HashData([.. Enumerable.Repeat(salted, 16).SelectMany(bytes => bytes)])[..5];
        Verify(Rc4(KeyOf(0), header.BytesAt(SaltSize, 32)), MD5.HashData);
        return KeyOf;

        byte[] KeyOf(int block) => MD5.HashData([.. secret, .. BitConverter.GetBytes(block)]);
    }

    private static Func<int, byte[]> OpenCryptoApi(ReadOnlySpan<byte> header)
    {
        var keyBytes = Math.Clamp(header.Int32At(24) / 8, 5, 16);
        var verifier = header.BytesAt(header.Int32At(4) + 8, 60);
        var secret = SHA1.HashData([.. verifier.Slice(4, SaltSize), .. DefaultPassword.Bytes]);
        Verify(Rc4(KeyOf(0), [.. verifier[20..36], .. verifier[40..]]), SHA1.HashData);
        return KeyOf;

        byte[] KeyOf(int block)
        {
            var key = SHA1.HashData([.. secret, .. BitConverter.GetBytes(block)])[..keyBytes];

            // A key of 40 bits is padded to 128.
            return keyBytes == 5 ? [.. key, .. new byte[11]] : key;
        }
    }

    /// <param name="verifier">Under the right password, 16 random bytes and then their hash.</param>
    private static void Verify(byte[] verifier, Func<byte[], byte[]> hash)
    {
        if (!hash(verifier[..16]).SequenceEqual(verifier.AsSpan(16)))
            throw Limits.Locked();
    }

    private static byte[] Rc4(byte[] key, ReadOnlySpan<byte> input)
    {
        byte[] state = [.. Enumerable.Range(0, 256).Select(value => (byte)value)];
        for (int i = 0, j = 0; i < state.Length; i++)
        {
            j = (j + state[i] + key[i % key.Length]) % 256;
            (state[i], state[j]) = (state[j], state[i]);
        }

        var output = input.ToArray();
        for (int place = 0, j = 0; place < output.Length; place++)
        {
            var i = (place + 1) % 256;
            j = (j + state[i]) % 256;
            (state[i], state[j]) = (state[j], state[i]);
            output[place] ^= state[(state[i] + state[j]) % 256];
        }

        return output;
    }
}
