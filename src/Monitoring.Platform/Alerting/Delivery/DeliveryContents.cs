using System.Text.Json;
using System.Text.Json.Serialization;
using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Reviews;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Packs;
using Monitoring.Platform.Core.Access;

namespace Monitoring.Platform.Alerting.Delivery;

/// <summary>One alert that a delivery tells of.</summary>
/// <param name="Type">alert.raised, alert.worsened or alert.resolved.</param>
/// <param name="Enterprise">Null if the alert is about the cohort, or about a group.</param>
/// <param name="Name">The name that the enterprise has now.</param>
public sealed record DeliveryItem(Guid Alert, string Type, string RuleName, string? Enterprise, string? Name, string Cohort)
{
    /// <summary>Left out unless the alert is about a group.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Group { get; init; }

    /// <summary>Left out unless the alert is about a cell of the review.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ReviewCell? Cell { get; init; }
}

/// <summary>What a delivery tells of, leaving out the alerts that the caller may not see. A test tells of nothing.</summary>
/// <param name="Raised">How many of its alerts it says were raised.</param>
/// <param name="Worsened">How many it says got much worse.</param>
/// <param name="Resolved">How many it says were resolved.</param>
/// <param name="Items">The five most severe.</param>
public sealed record DeliveryContents(int Raised, int Worsened, int Resolved, IReadOnlyList<DeliveryItem> Items)
{
    private const int MaxItems = 5;

    /// <summary>How many cases it tells of.</summary>
    public int Cases { get; init; }

    /// <summary>The quarter of the board pack that it carries. Left out if it carries none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Quarter? Pack { get; init; }

    /// <summary>The contents of each message, by its id.</summary>
    internal static async Task<Dictionary<Guid, DeliveryContents>> LoadAsync(
        IQuerySession session, IReadOnlyList<OutgoingMessage> messages, Caller caller, CancellationToken cancellation)
    {
        var mentions = messages.ToDictionary(
            message => message.Id,
            message => MentionsIn(message).Where(mention => Alert.IsVisible(mention.Enterprise, caller)).ToList());
        var listed = mentions.Values.SelectMany(all => all.Take(MaxItems)).Select(mention => mention.Alert).Distinct();
        var stored = await session.LoadManyAsync<Alert>(cancellation, listed);
        var names = await CurrentNames.LoadAsync(session, stored, cancellation);
        var alerts = stored.ToDictionary(alert => alert.Id, names.Apply);
        return messages.ToDictionary(message => message.Id, message => Of(mentions[message.Id], alerts) with
        {
            Cases = CasesIn(message),
            Pack = message.Type == MessageTypes.Pack ? PackMail.In(message).Period : null,
        });
    }

    private static int CasesIn(OutgoingMessage message) => message.Type switch
    {
        MessageTypes.CaseDigest => CaseDigest.In(message).Count,
        MessageTypes.Cases => JsonElement.Parse(message.Payload).GetProperty("data").GetProperty("cases").GetArrayLength(),
        _ => 0,
    };

    private static IEnumerable<Mention> MentionsIn(OutgoingMessage message)
    {
        if (message.Type != MessageTypes.Digest)
            return message.Alert is { } alert ? [new(alert, message.Enterprise, message.Type)] : [];

        return Digest.In(message).Entries
            .OrderByDescending(entry => entry.Severity)
            .ThenBy(entry => entry.Subject, StringComparer.Ordinal)
            .Select(entry => new Mention(entry.Alert, entry.Enterprise, MessageTypes.Of(entry.Change)));
    }

    private static DeliveryContents Of(List<Mention> mentions, Dictionary<Guid, Alert> alerts)
    {
        var items = new List<DeliveryItem>();
        foreach (var mention in mentions.Take(MaxItems))
        {
            if (alerts.TryGetValue(mention.Alert, out var alert))
            {
                items.Add(new(alert.Id, mention.Type, alert.RuleName, alert.Enterprise, alert.Name, alert.Cohort)
                {
                    Group = alert.Group,
                    Cell = alert.Cell,
                });
            }
        }

        return new(Count(MessageTypes.Raised), Count(MessageTypes.Worsened), Count(MessageTypes.Resolved), items);

        int Count(string type) => mentions.Count(mention => mention.Type == type);
    }

    private sealed record Mention(Guid Alert, string? Enterprise, string Type);
}
