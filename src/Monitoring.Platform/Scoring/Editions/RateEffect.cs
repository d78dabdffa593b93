using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Currencies;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Scoring.Editions;

/// <summary>What a change of exchange rates does: which quarters' rates it moves, and so whose amounts.</summary>
internal sealed class RateEffect(ExchangeRates before, ExchangeRates after)
{
    private readonly HashSet<(string Currency, Quarter Period)> changed = [.. after.QuartersChangedFrom(before)];

    public bool Moves(string? currency, Quarter period) => currency is not null && changed.Contains((currency, period));

    /// <summary>Whether it moves the rates of any currency in the quarter.</summary>
    public bool Moves(Quarter period) => changed.Any(rates => rates.Period == period);

    /// <summary>The codes of those that have a statement in a currency and quarter whose rates it moves.</summary>
    public async Task<List<string>> EnterprisesAsync(IQuerySession session, CancellationToken cancellation)
    {
        var moved = await EnterprisesInAsync(session, edition: null, cancellation);
        return moved.ConvertAll(enterprise => enterprise.Code);
    }

    /// <param name="edition">Null for the one in force.</param>
    public async Task<List<EnterpriseView>> EnterprisesInAsync(IQuerySession session, string? edition, CancellationToken cancellation)
    {
        if (changed.Count == 0)
            return [];

        string[] currencies = [.. changed.Select(rates => rates.Currency).Distinct()];
        var foreign = await EnterpriseRows.InCurrenciesAsync(session, edition, currencies, cancellation);
        return foreign.FindAll(enterprise => enterprise.Periods.Any(period => Moves(enterprise.Currency, period)));
    }
}
