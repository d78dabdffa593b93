namespace Monitoring.Analysis.Scoring;

/// <summary>An enterprise whose statements need not be in memory until it is scored.</summary>
public interface IEnterpriseSource
{
    string Code { get; }

    /// <inheritdoc cref="Enterprise.Sector"/>
    string? Sector { get; }

    int StatementCount { get; }

    /// <summary>Any number of threads may call it.</summary>
    Enterprise Load();
}

internal sealed class HeldEnterprise(Enterprise enterprise) : IEnterpriseSource
{
    public string Code => enterprise.Code;

    public string? Sector => enterprise.Sector;

    public int StatementCount => enterprise.Ledger.InOrder.Length;

    public Enterprise Load() => enterprise;
}
