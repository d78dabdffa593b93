using System.CommandLine;
using Monitoring.Analysis;
using Monitoring.Analysis.Currencies;
using Monitoring.Import;
using Monitoring.Import.Rates;

namespace Monitoring.Host.Assess;

/// <summary>The option <c>--rates</c>, for any command that works with no database.</summary>
internal sealed class RateOptions
{
    private readonly Option<string[]> files = new("--rates")
    {
        HelpName = "FILE",
        Description = "Exchange rates: a table of date, currency and rate, or a file of the ECB or of the National Bank of Ukraine.",
    };

    private readonly TimeProvider clock;

    public RateOptions(Command command, TimeProvider clock)
    {
        this.clock = clock;
        command.Options.Add(files);
    }

    /// <summary>Whether <see cref="Load"/> refused some rates and took the rest, which the exit code must say.</summary>
    public bool HasRefusedSome { get; private set; }

    /// <summary>Names each currency and quarter whose missing rate leaves amounts unknown.</summary>
    public static void WarnOfMissing(ExchangeRates rates, IEnumerable<AdmittedEnterprise> enterprises, TextWriter error)
    {
        var byCurrency = enterprises.GroupBy(enterprise => enterprise.Currency);
        foreach (var users in byCurrency.OrderBy(users => users.Key, StringComparer.Ordinal))
        {
            var periods = users.SelectMany(user => user.Periods).Distinct().Order().ToList();
            Warn("closing", users.Key, periods.FindAll(period => rates.For(users.Key, period).Closing is null));
            Warn("average", users.Key, periods.FindAll(period => rates.For(users.Key, period).Average is null));
        }

        void Warn(string kind, string currency, List<Quarter> periods)
        {
            if (periods.Count > 0)
                error.WriteLine($"note: There is no {kind} rate of {currency} in {rates.HomeCurrency} for {string.Join(", ", periods)}.");
        }
    }

    /// <summary>Reads the files, and writes their problems to standard error. Without the option there are no rates.</summary>
    /// <returns>Null if a file cannot be read or no rate is taken, and the command has failed.</returns>
    public ExchangeRates? Load(ParseResult parsed, string homeCurrency)
    {
        var none = ExchangeRates.None(homeCurrency);
        if (parsed.GetValue(files) is not [_, ..] paths)
            return none;

        var error = parsed.InvocationConfiguration.Error;
        using var given = GivenFiles.At(paths, error);
        if (given is null)
            return null;

        var table = RateTable.Read(given.Files, none, DateOnly.FromDateTime(clock.GetUtcNow().UtcDateTime));
        ProblemText.Write(table.Problems, error);
        if (table.Problems.Any(SuggestsAnotherHomeCurrency))
            error.WriteLine($"Totals are in {homeCurrency}. To have them in another currency, pass --home-currency.");

        HasRefusedSome = table.Refused > 0;
        return table.Rates.Count > 0 && !table.HasUnreadableFile ? none.With(table.Rates) : null;
    }

    private static bool SuggestsAnotherHomeCurrency(Problem problem) =>
        problem.UserMessage?.Code is "rates-in-another-currency" or "rates-lack-home-currency" or "rate-of-home-currency";
}
