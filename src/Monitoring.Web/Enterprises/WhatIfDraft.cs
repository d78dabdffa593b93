using System.Text.Json;
using Monitoring.Platform.Reports.WhatIf;
using Monitoring.Web.Controls;

namespace Monitoring.Web.Enterprises;

/// <summary>The figures that someone is trying for one statement, and their assessment.</summary>
public sealed class WhatIfDraft
{
    /// <summary>By item. It holds only the fields that were edited.</summary>
    public Dictionary<string, string?> Typed { get; } = [];

    public FormAnswer<Supposition> Answer => field ??= new(() => Typed);
}

/// <summary>Changed amounts that the platform has accepted.</summary>
public sealed class Supposition(Dictionary<string, JsonElement> changes, WhatIfView view)
{
    public IReadOnlyDictionary<string, JsonElement> Changes => changes;

    /// <summary>Is replaced when new scores arrive, since it rests on the enterprise's peers.</summary>
    public WhatIfView View { get; set; } = view;
}
