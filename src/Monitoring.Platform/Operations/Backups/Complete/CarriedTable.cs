using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Imports;
using Monitoring.Platform.Tenancy.ApiKeys;
using Monitoring.Platform.Tenancy.People;
using Monitoring.Platform.Tuning.Fitting;

namespace Monitoring.Platform.Operations.Backups.Complete;

/// <summary>A table whose rows a complete backup carries beside the events. Rows go whole, with any field that they gain.</summary>
/// <param name="Name">As the database and the backup have it.</param>
/// <param name="Document">The type of its documents. Null for a plain table.</param>
/// <param name="InDirectory">Whether it is in the main database, wherever the tenant lives.</param>
/// <param name="Filter">Finds the rows of the tenant whose id is <c>$1</c>.</param>
internal sealed record CarriedTable(string Name, Type? Document = null, bool InDirectory = false, string Filter = "tenant_id = $1")
{
    private const string NamesTenant = "data ->> 'tenant' = $1";
    private const string IsMember = $"id in (select (data ->> 'person')::uuid from monitoring.mt_doc_membership where {NamesTenant})";

    public static IReadOnlyList<CarriedTable> All { get; } =
    [
        new("mt_doc_api_key", typeof(ApiKey), InDirectory: true, NamesTenant),
        new("mt_doc_person", typeof(Person), InDirectory: true, IsMember),
        new("mt_doc_membership", typeof(Membership), InDirectory: true, NamesTenant),
        new("mt_doc_invitation", typeof(Invitation), InDirectory: true, NamesTenant),
        new("mt_doc_import", typeof(ImportJob)),
        new("mt_doc_fit", typeof(FitJob)),
        new("mt_doc_subscription", typeof(Subscription)),
        new("mt_doc_digest_part", typeof(DigestPart)),
        new("import_problems"),
        new("repeats"),
        new("deliveries"),
        new("alert_recipients"),
        new("case_news"),
        new("filing_notices"),
    ];

    /// <summary>Every other table. A test fails if a table is in neither list.</summary>
    public static IReadOnlyList<string> NotCarried { get; } =
    [
        // Every backup has these, in lines of their own.
        "mt_events", "mt_streams", "mt_doc_tenant", "mt_doc_scan_mark",

        // These are derived from the events.
        "mt_doc_alert", "cases", "enterprises", "members", "cohorts", "scored_tenants", "scoring_due", "set_aside_tenants",

        // These last only as long as an import or a sign-in does.
        "upload_chunks", "scan_waits", "mt_doc_browser_session",

        // The next fetch of exchange rates makes this again.
        "mt_doc_rate_fetch",

        // These belong to the installation.
        "mt_event_progression", "mt_event_projection_floors", "mt_high_water_skips", "mt_doc_deadletterevent", "mt_doc_envelope",
        "read_models", "scoring_dispatch", "event_types", KeyRing.Table,
    ];

    public string QualifiedName => $"{EventStoreSetup.Schema}.{Name}";

    /// <summary>Selects each of a tenant's rows as JSON.</summary>
    public string Query =>
        $"select {(Document is null ? "to_jsonb(carried) - 'tenant_id'" : "data")} from {QualifiedName} carried where {Filter}";

    public static CarriedTable? Find(string name) => All.FirstOrDefault(table => table.Name == name);
}
