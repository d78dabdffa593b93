using System.Text.Json;
using System.Text.Json.Serialization;

namespace Monitoring.Analysis.Cohorts;

/// <summary>A cohort is its text in JSON, as a value and as a key.</summary>
public sealed class CohortIdJsonConverter : JsonConverter<CohortId>
{
    public override CohortId Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        new(reader.GetString() ?? throw new JsonException("A cohort must be text."));

    public override void Write(Utf8JsonWriter writer, CohortId value, JsonSerializerOptions options) => writer.WriteStringValue(value.Text);

    public override CohortId ReadAsPropertyName(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        Read(ref reader, typeToConvert, options);

    public override void WriteAsPropertyName(Utf8JsonWriter writer, CohortId value, JsonSerializerOptions options) =>
        writer.WritePropertyName(value.Text);
}
