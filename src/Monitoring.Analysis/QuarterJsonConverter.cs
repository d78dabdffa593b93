using System.Text.Json;
using System.Text.Json.Serialization;

namespace Monitoring.Analysis;

public sealed class QuarterJsonConverter : JsonConverter<Quarter>
{
    public override Quarter Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.String && Quarter.TryParse(reader.GetString(), out var quarter)
            ? quarter
            : throw new JsonException("It must be a quarter such as 2024Q1.");

    public override void Write(Utf8JsonWriter writer, Quarter value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.ToString());
}
