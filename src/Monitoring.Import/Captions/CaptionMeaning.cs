using Monitoring.Analysis.Statements;
using Monitoring.Import.Mappings;
using Monitoring.Import.Values;

namespace Monitoring.Import.Captions;

/// <summary>
/// How fully a caption speaks for its item. Of the captions that have an amount, only those of the first kind here are read.
/// </summary>
internal enum Precedence
{
    /// <summary>The sum of totals, as total revenue is of net sales and fees.</summary>
    GrandTotal,
    Total,
    Whole,

    /// <summary>The whole in some reports and a part in others, as accounts receivable are.</summary>
    Narrower,

    /// <summary>These are added up.</summary>
    Part,

    /// <summary>Something else that equals the item, or nearly does.</summary>
    Substitute,
}

internal enum Signing
{
    AsWritten,
    Reversed,
    Positive,
    Negative,
}

/// <summary>An amount that is no item, but that some reports show outside the total to which it belongs.</summary>
internal enum Companion
{
    None,
    MinorityInterest,
    TotalLiabilities,
    AssetsForSale,
    LiabilitiesForSale,

    /// <summary>UK accounts show this in place of total assets.</summary>
    AssetsLessCurrentLiabilities,
}

/// <summary>What a row's caption, or a column's header, means.</summary>
internal sealed record CaptionMeaning(Item Item, Precedence Precedence)
{
    /// <summary>The same for two spellings of one name, so that a part and its subtotal are not both added.</summary>
    public string Name { get; init; } = "";

    public bool IsSubtotal { get; init; }

    public Signing Signing { get; init; }

    public Companion Companion { get; init; }

    /// <summary>Whether it is the owners' share of equity, which usually leaves out a minority interest.</summary>
    public bool IsOwnersShare { get; init; }

    /// <summary>Whether it is cash that the report lists before its current assets, and leaves out of their total.</summary>
    public bool IsOutsideCurrentAssets { get; init; }

    public bool IsMapped { get; init; }

    /// <summary>The unit or currency that the caption ends in.</summary>
    public Measure? Measure { get; init; }

    /// <summary>The lowest is read. Beside <c>Revenue</c>, <c>Revenue, USD</c> is a conversion.</summary>
    public int Rank => ((int)Precedence * 2) + (Measure is null || Precedence == Precedence.Part ? 0 : 1);

    /// <summary>A mapped caption is a part, so a mapping made for one file cannot displace the totals of another.</summary>
    public static CaptionMeaning? Of(MappedCaption mapped) => Item.Find(mapped.Item) is not { } item ? null : new(item, Precedence.Part)
    {
        Name = mapped.Key,
        Signing = mapped.Subtract ? Signing.Reversed : Signing.AsWritten,
        IsMapped = true,
        Measure = item.IsMoney ? Measure.Ending(mapped.Caption, out _) : null,
    };

    public decimal Signed(decimal amount) => Signing switch
    {
        Signing.Reversed => -amount,
        Signing.Positive => Math.Abs(amount),
        Signing.Negative => -Math.Abs(amount),
        _ => Item.IsMagnitude && !IsMapped ? Math.Abs(amount) : amount,
    };
}
