using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Operations.Backups.Complete;

/// <summary>
/// Encrypts a complete backup. The file is a signature, a salt, a check of the passphrase, and then chunks under AES-256-GCM. A chunk's
/// nonce is its number, and only the last is shorter than the others, so no chunk can be changed, moved or dropped unnoticed. The format
/// is released: other parameters need another signature.
/// </summary>
public static class BackupEncryption
{
    private const int Iterations = 600_000;
    private const int SaltBytes = 16;
    private const int KeyBytes = 32;
    private const int NonceBytes = 12;
    private const int TagBytes = 16;
    private const int ChunkBytes = 1 << 16;

    private static readonly byte[] Signature = [.. "monitoring-complete-backup 1\n"u8];

    private static readonly Failure NotComplete = Failure.Invalid(
        BackupFile.Field, "backup-not-complete", "This is not a complete backup. Send a plain one to POST /restores.");

    private static readonly Failure WrongPassphrase = Failure.Invalid(
        Passphrase.Field, "backup-passphrase-wrong", "The passphrase is not the one that this backup was made with. Nothing was restored.");

    private static readonly Failure Altered = Failure.Invalid(
        BackupFile.Field, "backup-altered", "The backup has been altered or cut short. Nothing was restored.");

    /// <summary>Looks at the start of a file, and leaves its position there.</summary>
    public static bool IsEncrypted(Stream file)
    {
        var start = new byte[Signature.Length];
        file.Position = 0;
        file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        file.Position = 0;
        return start.SequenceEqual(Signature);
    }

    internal static async Task EncryptAsync(Stream source, Stream target, string passphrase, CancellationToken cancellation)
    {
        var salt = RandomNumberGenerator.GetBytes(SaltBytes);
        var (key, check) = Derive(passphrase, salt);
        byte[] header = [.. Signature, .. salt, .. check];
        await target.WriteAsync(header, cancellation);

        using var cipher = new AesGcm(key, TagBytes);
        var plain = new byte[ChunkBytes];
        var chunk = new byte[ChunkBytes + TagBytes];
        var length = ChunkBytes;
        for (var number = 0L; length == ChunkBytes; number++)
        {
            length = await source.ReadAtLeastAsync(plain, ChunkBytes, throwOnEndOfStream: false, cancellation);
            cipher.Encrypt(NonceOf(number), plain.AsSpan(0, length), chunk.AsSpan(0, length), chunk.AsSpan(length, TagBytes), header);
            await target.WriteAsync(chunk.AsMemory(0, length + TagBytes), cancellation);
        }
    }

    /// <returns>Why the file cannot be decrypted, in which case the target must not be used. Null if it was.</returns>
    internal static async Task<Failure?> DecryptAsync(Stream file, Stream target, string passphrase, CancellationToken cancellation)
    {
        if (!IsEncrypted(file))
            return NotComplete;
        var header = new byte[Signature.Length + SaltBytes + KeyBytes];
        if (await file.ReadAtLeastAsync(header, header.Length, throwOnEndOfStream: false, cancellation) < header.Length)
            return Altered;
        var (key, check) = Derive(passphrase, header[Signature.Length..^KeyBytes]);
        if (!CryptographicOperations.FixedTimeEquals(check, header.AsSpan(^KeyBytes)))
            return WrongPassphrase;

        using var cipher = new AesGcm(key, TagBytes);
        var plain = new byte[ChunkBytes];
        var chunk = new byte[ChunkBytes + TagBytes];
        var length = ChunkBytes;
        for (var number = 0L; length == ChunkBytes; number++)
        {
            length = await file.ReadAtLeastAsync(chunk, chunk.Length, throwOnEndOfStream: false, cancellation) - TagBytes;
            if (length < 0)
                return Altered;
            try
            {
                cipher.Decrypt(NonceOf(number), chunk.AsSpan(0, length), chunk.AsSpan(length, TagBytes), plain.AsSpan(0, length), header);
            }
            catch (AuthenticationTagMismatchException)
            {
                return Altered;
            }

            await target.WriteAsync(plain.AsMemory(0, length), cancellation);
        }

        return null;
    }

    /// <summary>The check tells a wrong passphrase from a damaged file. It is as slow to compute as the key is.</summary>
    private static (byte[] Key, byte[] Check) Derive(string passphrase, byte[] salt)
    {
        var hash = HashAlgorithmName.SHA256;
        var secret = Rfc2898DeriveBytes.Pbkdf2(passphrase.Normalize(NormalizationForm.FormC), salt, Iterations, hash, KeyBytes);
        return (HKDF.Expand(hash, secret, KeyBytes, [.. "key"u8]), HKDF.Expand(hash, secret, KeyBytes, [.. "check"u8]));
    }

    private static byte[] NonceOf(long number)
    {
        var nonce = new byte[NonceBytes];
        BinaryPrimitives.WriteInt64BigEndian(nonce, number);
        return nonce;
    }
}
