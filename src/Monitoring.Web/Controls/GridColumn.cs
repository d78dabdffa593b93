namespace Monitoring.Web.Controls;

/// <summary>A column of a <see cref="Grid"/>. A plain text can stand for one, and a leading # then marks a column of numbers.</summary>
public sealed record GridColumn(string Name, bool IsNumber = false)
{
    /// <summary>The value of <c>sort</c> in the address that orders the rows by this column. Null if they cannot be.</summary>
    public string? Sort { get; init; }

    public bool LargestFirst { get; init; }

    /// <summary>Leaves the heading out on a narrow screen. The column's cells need the class <c>wide-only</c> too.</summary>
    public bool WideOnly { get; init; }

    public string Css => $"{(IsNumber ? "num" : null)} {(WideOnly ? "wide-only" : null)}".Trim();

    public static implicit operator GridColumn(string heading) => new(heading.TrimStart('#'), heading.StartsWith('#'));
}
