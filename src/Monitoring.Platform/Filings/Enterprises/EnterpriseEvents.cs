using System.Text.Json.Serialization;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Filings.Enterprises;

/// <summary>An event of one enterprise's stream. The first, whatever its kind, registers the enterprise.</summary>
public abstract record EnterpriseEvent : Recorded
{
    /// <summary>Null if the event is about no statement.</summary>
    internal Quarter? StatementPeriod => this switch
    {
        StatementSubmitted submitted => submitted.Statement.Period,
        StatementRestated restated => restated.Statement.Period,
        StatementRelabelled relabelled => relabelled.Period,
        StatementWithdrawn withdrawn => withdrawn.Period,
        _ => null,
    };
}

/// <summary>A statement for a period that had none in force.</summary>
public sealed record StatementSubmitted(StoredStatement Statement) : EnterpriseEvent;

/// <summary>Other figures for a period. They replace the old ones whole.</summary>
public sealed record StatementRestated(StoredStatement Statement) : EnterpriseEvent
{
    /// <summary>If it comes from undoing an import: the role of the one who undid it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Role? UndoneAs { get; init; }
}

/// <summary>The same figures came again under another name, sector or region.</summary>
public sealed record StatementRelabelled(Quarter Period, string? Name, string? Sector) : EnterpriseEvent
{
    /// <summary>True if nobody filed the figures again. The statement only took over the sector from one that was withdrawn.</summary>
    public bool KeepsSector { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Region { get; init; }

    /// <summary>Gives the period's statement the labels that this one has.</summary>
    internal static StatementRelabelled As(Statement statement, Author by, Guid? import) =>
        new(statement.Period, statement.Name, statement.Sector) { Region = statement.Region, By = by, Import = import };
}

public sealed record StatementWithdrawn(Quarter Period) : EnterpriseEvent
{
    /// <inheritdoc cref="StatementRestated.UndoneAs"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Role? UndoneAs { get; init; }
}

/// <summary>The whole description, as it now stands.</summary>
public sealed record EnterpriseDescribed(Description Description) : EnterpriseEvent;

/// <summary>What people say of an enterprise, apart from its statements.</summary>
/// <param name="Name">If set, it overrides that of the statements.</param>
/// <param name="Sector">If set, it overrides that of the statements.</param>
/// <param name="Peer">It only fills cohorts, and is not watched.</param>
public sealed record Description(string? Name, string? Sector, string? Group, IReadOnlyList<string> Tags, bool Peer, bool Closed)
{
    public static Description None { get; } = new(null, null, null, [], false, false);

    /// <summary>The tenant's loans, guarantees and investment in it, in the tenant's currency. Unless set, its liabilities count.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public decimal? Exposure { get; init; }

    /// <summary>If set, it overrides that of the statements.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Region { get; init; }

    internal static string[] TidyTags(IEnumerable<string?> tags) =>
        [.. tags.Select(Labels.Tidy).OfType<string>().Distinct().Order(StringComparer.Ordinal)];

    /// <summary>This one, with the fields that differ between two others as the second has them.</summary>
    internal Description WithChanges(Description from, Description to) => new(
        from.Name == to.Name ? Name : to.Name, from.Sector == to.Sector ? Sector : to.Sector, from.Group == to.Group ? Group : to.Group,
        from.Tags.SequenceEqual(to.Tags) ? Tags : to.Tags, from.Peer == to.Peer ? Peer : to.Peer,
        from.Closed == to.Closed ? Closed : to.Closed)
    {
        Exposure = from.Exposure == to.Exposure ? Exposure : to.Exposure,
        Region = from.Region == to.Region ? Region : to.Region,
    };

    internal bool SaysTheSameAs(Description other) => this with { Tags = other.Tags } == other && Tags.SequenceEqual(other.Tags);
}

/// <summary>A statement as events hold it. Amounts are one string, which PostgreSQL takes twice as fast as forty numbers.</summary>
public sealed record StoredStatement(
    Quarter Period, string Amounts, string? Currency, string? Name, string? Sector, StoredColumn[]? Comparatives)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Region { get; init; }

    internal static StoredStatement Of(Statement statement) => Of(statement, amounts => amounts.ToString());

    /// <summary>For an import, since the names of the items would be most of its events' size.</summary>
    internal static StoredStatement CompactOf(Statement statement) => Of(statement, amounts => amounts.ToCompactString());

    /// <summary>Passes over items that only a later release knows, so that a newer node's event cannot stop an older node.</summary>
    internal Statement Read() => Read(text => Analysis.Statements.Amounts.ParseStored(text));

    /// <summary>For a statement from outside, such as a backup's, in which an unknown item may as well be damage.</summary>
    /// <exception cref="FormatException">It names an item that this release does not know.</exception>
    internal Statement ReadStrictly() => Read(text => Analysis.Statements.Amounts.Parse(text));

    private static StoredStatement Of(Statement statement, Func<Amounts, string> write) => new(
        statement.Period, write(statement.Amounts), statement.Currency, statement.Name, statement.Sector,
        statement.Comparatives.Count == 0
            ? null
            : [.. statement.Comparatives.Select(column => new StoredColumn(column.Period, write(column.Amounts)))])
    {
        Region = statement.Region,
    };

    private Statement Read(Func<string, Amounts> parse) => new(Period, parse(Amounts))
    {
        Currency = Currency,
        Name = Name,
        Sector = Sector,
        Region = Region,
        Comparatives = [.. Comparatives?.Select(column => new Comparative(column.Period, parse(column.Amounts))) ?? []],
    };
}

public sealed record StoredColumn(Quarter Period, string Amounts);
