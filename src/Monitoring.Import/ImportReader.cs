using Monitoring.Import.Collecting;

namespace Monitoring.Import;

/// <summary>Reads files of any supported format into filings and problems.</summary>
public static class ImportReader
{
    /// <summary>The files make one import. Bad content never throws: it becomes a <see cref="Problem"/>.</summary>
    public static ImportContents Read(IReadOnlyList<InputFile> files, ReadOptions options, CancellationToken cancellation = default) =>
        Read(files, options, Limits.Stated, cancellation);

    internal static ImportContents Read(IReadOnlyList<InputFile> files, ReadOptions options, Limits limits, CancellationToken cancellation)
    {
        var intake = new Intake(options, limits, cancellation);
        try
        {
            foreach (var file in files)
                Formats.Read(file, intake);
            return intake.Finish(files is [var only] ? only.Name : null);
        }
        catch
        {
            intake.Dispose();
            throw;
        }
    }
}
