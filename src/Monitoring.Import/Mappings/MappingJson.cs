using System.Text.Json;
using Monitoring.Analysis.Documents;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Values;

namespace Monitoring.Import.Mappings;

/// <summary>A mapping as a file, and the checks that every mapping passes before it is used.</summary>
public static class MappingJson
{
    public const int MaxBytes = 4_000_000;

    public static string Write(Mapping mapping) => JsonSerializer.Serialize(mapping, JsonDocuments.Indented) + "\n";

    public static Checked<Mapping> Read(byte[] file) => JsonDocuments.Parse(file, Read);

    public static Checked<Mapping> Read(JsonElement json) => JsonDocuments.Read<Mapping>(json, Mapping.LatestFormat, Check);

    public static Checked<Mapping> Check(Mapping mapping)
    {
        var checks = new FieldChecks();
        Check(mapping, checks);
        return new(checks.HasRefused ? null : mapping, checks.Findings);
    }

    private static void Check(Mapping mapping, FieldChecks checks)
    {
        var tooMany = UserMessage.Of("mapping-too-long", $"may have at most {Mapping.MaxEntries} entries.");
        checks.Require(mapping.Captions.Count <= Mapping.MaxEntries, "captions", tooMany);
        checks.Require(mapping.Headings.Count <= Mapping.MaxEntries, "headings", tooMany);

        var twice = UserMessage.Of("given-twice", "is given twice.");
        var keys = new HashSet<string>();
        foreach (var (index, caption) in mapping.Captions.Index())
        {
            Check(caption, $"captions[{index}]", checks);
            checks.Require(keys.Add(caption.Key), $"captions[{index}].caption", twice);
        }

        foreach (var (index, heading) in mapping.Headings.Index())
        {
            Check(heading, $"headings[{index}]", checks);
            checks.Require(keys.Add(heading.Key), $"headings[{index}].heading", twice);
        }
    }

    private static void Check(MappedCaption caption, string path, FieldChecks checks)
    {
        CheckText(caption.Caption, $"{path}.caption", checks);
        if (caption.Under is not null)
            CheckText(caption.Under, $"{path}.under", checks);
        checks.Require(
            caption.Ignore == (caption.Item is null), path,
            UserMessage.Of("mapping-item-or-ignore", "must have either 'item' or 'ignore', and not both."));
        if (caption.Item is { } id && Item.Find(id) is null && !MappedCaption.Labels.Contains(id))
        {
            checks.Refuse(
                $"{path}.item",
                UserMessage.Of("mapping-unknown-item", $"must be an item's id, such as total_assets, not '{Excerpt.Of(id)}'."));
        }
    }

    private static void Check(MappedHeading heading, string path, FieldChecks checks)
    {
        CheckText(heading.Heading, $"{path}.heading", checks);
        checks.Require(
            heading.Skip == (heading.Period is null && heading.Enterprise is null), path,
            UserMessage.Of("mapping-meaning-or-skip", "must have a 'period' or an 'enterprise', or else 'skip'."));
        if (heading.Enterprise is { } code && Labels.CheckCode(code) is not null)
            checks.Refuse($"{path}.enterprise", UserMessage.Of("mapping-bad-enterprise", "must be an enterprise's code."));
        if (heading.Period is not { } period || period is MappedHeading.Current or MappedHeading.Previous)
            return;

        if (Periods.Parse(period) is null)
        {
            checks.Refuse(
                $"{path}.period",
                UserMessage.Of("mapping-bad-period", $"must be a period such as 2024 or 2024Q1, not '{Excerpt.Of(period)}'."));
        }
        else if (!heading.Heading.Any(char.IsDigit))
        {
            // Next year's file would have the same heading, and would overwrite this year's figures.
            checks.Refuse(
                $"{path}.period",
                UserMessage.Of(
                    "mapping-period-not-fixed",
                    $"cannot be a fixed one, because '{Excerpt.Of(heading.Heading)}' has no number, and may head any year. "
                    + $"Map it to the current or the previous period."));
        }
    }

    private static void CheckText(string text, string field, FieldChecks checks)
    {
        if (checks.Label(field, text))
            checks.Require(Mapping.KeyOf(text).Length > 0, field, UserMessage.Of("mapping-no-letters", "must have a letter or a digit."));
    }
}
