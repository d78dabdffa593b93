namespace Monitoring.Platform.Scoring.ReadModels;

/// <summary>The sequence numbers of the last events that an edition reflects.</summary>
/// <param name="ConfigurationSequence">The last of the tenant's own stream, which holds its scoring configuration.</param>
/// <param name="LastSequence">The last of any kind that scores depend on.</param>
/// <param name="RatesSequence">The last of its exchange rates; 0 if it has none.</param>
internal sealed record TenantPosition(long ConfigurationSequence, long LastSequence, long RatesSequence);

/// <summary>An edition goes through these in order, though it may be retired from any. Their names are stored.</summary>
internal enum EditionState
{
    /// <summary>Its enterprises and members are being made from the streams.</summary>
    Reading,

    /// <summary>Its cohorts are being scored, and then brought up to the edition in force.</summary>
    Scoring,

    /// <summary>Queries read it, and new events are applied to it.</summary>
    InForce,

    /// <summary>Queries still read it, but its next event changes too much to be applied in place.</summary>
    Outdated,

    /// <summary>Its rows are being deleted.</summary>
    Retired,
}

/// <summary>
/// One complete set of a tenant's read models. A change of policy, a rebuild or an upgrade makes a new edition beside the one in force,
/// and switches to it in one commit.
/// </summary>
/// <param name="Key">
/// Its rows hold this in the column <c>tenant_id</c>. Release 0.1.0 has the bare id of the tenant there, so its nodes can go on using
/// the same tables during an upgrade.
/// </param>
/// <param name="Cursor">While it is being read, the key of the last stream that has been.</param>
internal sealed record Edition(string Key, EditionState State, TenantPosition Position, string Cursor = "")
{
    public bool IsBeingBuilt => State is EditionState.Reading or EditionState.Scoring;

    /// <summary>Whether it is the one that queries read.</summary>
    public bool IsShown => State is EditionState.InForce or EditionState.Outdated;
}
