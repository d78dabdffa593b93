using Monitoring.Analysis;
using Monitoring.Analysis.Groups;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Groups;
using Monitoring.Web.Text;

namespace Monitoring.Web.Groups;

/// <summary>A member's ownership as its form has it.</summary>
public sealed class OwnershipDraft
{
    private MemberOwnership? basis;

    /// <summary>The first has no quarter, and holds from the start.</summary>
    public List<LinkDraft> Links { get; } = [];

    public string? FirstQuarter { get; set; }

    public string? LastQuarter { get; set; }

    public bool IsEdited => basis is not null && !(ToCommand().Value is { } typed && OwnershipIn(typed) == OwnershipIn(basis));

    /// <summary>Takes up what is stored, unless that would overwrite an edit.</summary>
    public void Follow(MemberOwnership stored)
    {
        if (basis is null || (stored.Version > basis.Version && !IsEdited))
            Fill(stored);
    }

    public void Fill(MemberOwnership stored)
    {
        basis = stored;
        FirstQuarter = stored.FirstQuarter?.ToString();
        LastQuarter = stored.LastQuarter?.ToString();
        Links.Clear();
        if (stored.Links is not [{ From: null }, ..])
            Links.Add(new LinkDraft());
        Links.AddRange(stored.Links.Select(LinkDraft.Of));
    }

    /// <summary>The form may have been edited while it was being saved. Its next save must then build on this one.</summary>
    public void BuildOn(MemberOwnership saved) => basis = saved;

    public Answer<MemberOwnership> ToCommand()
    {
        var links = new List<OwnershipLink>();
        foreach (var link in Links)
        {
            var stake = link.Owner is null ? 1 : Percents.Read(link.Stake);
            if (stake is not (> 0 and <= 1))
                return Messages.Refusal(T("A stake must be a number above 0% and at most 100%."));
            links.Add(new OwnershipLink(QuarterOf(link.From), link.Owner, stake.Value));
        }

        return new MemberOwnership(links, QuarterOf(FirstQuarter), QuarterOf(LastQuarter), basis?.Version);
    }

    private static Quarter? QuarterOf(string? text) => Quarter.TryParse(text, out var quarter) ? quarter : null;

    private static Ownership OwnershipIn(MemberOwnership body) =>
        new Ownership([], body.FirstQuarter, body.LastQuarter).WithLinks(body.Links);
}

/// <summary>One row of an <see cref="OwnershipDraft"/>.</summary>
public sealed class LinkDraft
{
    public string? From { get; set; }

    public string? Owner { get; set; }

    /// <summary>As typed, in percent.</summary>
    public string? Stake { get; set; } = "100";

    public static LinkDraft Of(OwnershipLink link) =>
        new() { From = link.From?.ToString(), Owner = link.Owner, Stake = Show.Typed(link.Stake * 100) };
}
