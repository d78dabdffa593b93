namespace Monitoring.Platform.Filings.Enterprises;

/// <param name="Field">One of the enterprise's fields; or statement_name or statement_sector, as the statement has them.</param>
public sealed record LabelChange(string Field, string? Before, string? After);
