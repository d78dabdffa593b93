using Microsoft.AspNetCore.Components;
using Monitoring.Analysis.Reviews;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Heavy;
using Monitoring.Platform.Reports.Reviews;
using Monitoring.Web.Shell;

namespace Monitoring.Web.Reviews;

/// <summary>A page that takes a review's terms from its address.</summary>
public abstract class ReviewScreen : Screen
{
    [SupplyParameterFromQuery] public string? By { get; set; }

    [SupplyParameterFromQuery] public string? Periods { get; set; }

    [SupplyParameterFromQuery] public string? Constant { get; set; }

    [SupplyParameterFromQuery] public string? Method { get; set; }

    [SupplyParameterFromQuery] public string? Ratios { get; set; }

    [SupplyParameterFromQuery] public string? Sector { get; set; }

    [SupplyParameterFromQuery] public string? Section { get; set; }

    [SupplyParameterFromQuery] public string? Size { get; set; }

    [SupplyParameterFromQuery] public string? Region { get; set; }

    [SupplyParameterFromQuery] public string? Group { get; set; }

    [SupplyParameterFromQuery] public string? Known { get; set; }

    [Inject] protected ReviewReader Reader { get; set; } = null!;

    protected ReviewChoices Choices { get; private set; } = null!;

    protected ReviewQuery Query { get; private set; } = null!;

    /// <summary>The past does not change, so a review of it is never outdated.</summary>
    protected long Version => Query.AsOf?.Time < Clock.GetUtcNow() ? 0 : Choices.Version;

    protected Effort Effort => Query.AsOf is null ? Effort.Scores : Effort.Events;

    protected override async Task<Failure?> LoadAsync(Caller caller)
    {
        Choices = await Reader.ChoicesAsync(caller, Cancellation);
        var options = PageContext.Options;
        var known = options.Accept("known", Known, PageContext.InstantOf(Known) is not null);
        Query = new ReviewQuery(
            By: By ?? (Choices.HasSizes && Size is null ? Dimension.Size : Dimension.Sector).Id(),
            Periods,
            Constant: options.OneOf("constant", Constant, ["true"]) is not null,
            Method: options.OneOf("method", Method, Choices.Methods),
            Ratios, Sector, Section, Size, Region, Group,
            AsOf: PageContext.InstantOf(known));
        return null;
    }
}
