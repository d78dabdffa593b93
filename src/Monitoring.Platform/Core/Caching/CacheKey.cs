namespace Monitoring.Platform.Core.Caching;

/// <param name="Kind">Tells apart the entries of different users of the cache.</param>
/// <param name="Id">Which one of its kind, if a tenant has several. It is compared by value.</param>
internal readonly record struct CacheKey(string Tenant, string Kind, object? Id = null);

/// <summary>Declared in the order in which entries are dropped.</summary>
internal enum CacheWorth
{
    /// <summary>It is cheap to make again, or is seldom asked for twice.</summary>
    Spare,
    Usual,

    /// <summary>The tenant's everyday pages need it, and making it again takes time in proportion to the whole tenant.</summary>
    Essential,
}
