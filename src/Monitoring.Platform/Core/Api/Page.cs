using System.Buffers.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Mvc;

namespace Monitoring.Platform.Core.Api;

/// <param name="Next">The cursor of the next page; null on the last.</param>
public sealed record Page<T>(IReadOnlyList<T> Items, string? Next);

/// <param name="Cursor">The <c>next</c> of the page before.</param>
/// <param name="Limit">Items on a page: 100 unless set, 10,000 at most.</param>
public sealed record Paging([FromQuery(Name = "cursor")] string? Cursor = null, [FromQuery(Name = "limit")] int? Limit = null)
{
    private const int MaxLimit = 10_000;

    internal int Size => Limit switch
    {
        null => 100,
        >= 1 and <= MaxLimit => Limit.Value,
        _ => throw new FailureException(Failure.BadRequest("limit-out-of-range", $"limit must be from 1 to {MaxLimit}.")),
    };

    /// <summary>The key of the last item seen; the default on the first page.</summary>
    internal TKey? After<TKey>()
    {
        try
        {
            return string.IsNullOrEmpty(Cursor) ? default : JsonSerializer.Deserialize<TKey>(Base64Url.DecodeFromChars(Cursor));
        }
        catch (Exception error) when (error is FormatException or JsonException)
        {
            throw new FailureException(Failure.BadRequest("cursor-unknown", "cursor is not one that this list gave."));
        }
    }

    /// <param name="fetched">One more than <see cref="Size"/>, if there are more.</param>
    internal Page<T> Of<T, TKey>(IReadOnlyList<T> fetched, Func<T, TKey> keyOf)
    {
        if (fetched.Count <= Size)
            return new(fetched, Next: null);

        var lastKey = JsonSerializer.SerializeToUtf8Bytes(keyOf(fetched[Size - 1]));
        return new([.. fetched.Take(Size)], Base64Url.EncodeToString(lastKey));
    }

    /// <summary>How many items come before the page, in a list whose cursor is the number of items seen.</summary>
    internal int Skipped => Math.Max(0, After<int>());

    /// <summary>A page of such a list.</summary>
    /// <param name="stretch">The items after those that are skipped. One more than <see cref="Size"/>, if there are more.</param>
    internal Page<T> OfStretch<T>(IEnumerable<T> stretch)
    {
        var page = Of([.. stretch.Index()], entry => Skipped + entry.Index + 1);
        return new([.. page.Items.Select(entry => entry.Item)], page.Next);
    }

    /// <summary>A page of a list that is all in memory. Its cursor is the number of items seen.</summary>
    internal Page<T> Slice<T>(IEnumerable<T> all) => OfStretch(all.Skip(Skipped).Take(Size + 1));
}
