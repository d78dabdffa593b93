using Monitoring.Import.Collecting;
using Monitoring.Import.Sheets;
using Monitoring.Import.Sheets.Xls;
using Monitoring.Import.Sheets.Xlsx;

namespace Monitoring.Import.Containers;

/// <summary>A <see cref="CompoundFile"/> that holds an XLS, or an encrypted XLSX.</summary>
internal static class Compound
{
    public static Format Format { get; } = new(head => head.StartsWith([0xD0, 0xCF, 0x11, 0xE0]), Read);

    private static void Read(InputFile file, Intake intake)
    {
        var container = Open(file);
        if ((container.Find("Workbook") ?? container.Find("Book")) is { } records)
        {
            XlsWorkbook.Read(file, records, intake);
            return;
        }

        var package = container.Find("EncryptedPackage") ?? throw Formats.NotKnown();

        // A workbook that is encrypted under a licence, and not a password, has no such stream.
        var description = container.Find("EncryptionInfo") ?? throw Limits.Locked();
        var archive = XlsxEncryption.Decrypt(description, package, intake.Cancellation);
        Zip.Format.Read(file with { Open = () => new MemoryStream(archive, writable: false) }, intake);
    }

    private static CompoundFile Open(InputFile file)
    {
        using var input = file.Open();
        if (input.Length > WorkbookLimits.HeldBytes)
            throw WorkbookLimits.XlsTooLarge();

        var bytes = new byte[input.Length];
        input.ReadExactly(bytes);
        return new CompoundFile(bytes);
    }
}
