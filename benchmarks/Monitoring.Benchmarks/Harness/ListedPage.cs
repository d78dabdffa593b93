namespace Monitoring.Benchmarks.Harness;

/// <summary>A page of one of the API's lists.</summary>
internal sealed record ListedPage<T>(T[] Items, string? Next);

internal sealed record ListedCohort(string Cohort, string Period, int Peers);

internal sealed record ListedEnterprise(string Code, string? Sector, string[] Periods);
