using System.Net;
using System.Text;
using System.Text.Json;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Core.Api;

public sealed class BodyLimitTests(SharedService shared)
{
    private const int ShortAnswer = 100_000;

    [Fact]
    public async Task A_list_may_have_ten_thousand_entries_and_no_more()
    {
        var admin = await shared.NewTenantAsync();
        await admin.PostAsync("/keys", KeyFor(10_000));

        var refused = await admin.SendAsync("POST", "/keys", KeyFor(10_001));

        refused.IsInvalid("enterprises");
        Assert.Contains("at most 10000 entries", refused.Text);
        Assert.Equal(2, (await admin.ListAsync("/keys")).Length);
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public async Task A_byte_order_mark_or_another_encoding_does_not_lift_the_limit(string charset)
    {
        var admin = await shared.NewTenantAsync();
        var json = JsonSerializer.Serialize(KeyFor(10_001));
        using var body = new StringContent($"\uFEFF{json}", Encoding.GetEncoding(charset), "application/json");

        (await admin.SendAsync("POST", "/keys", body)).IsInvalid("enterprises");
    }

    [Fact]
    public async Task Maps_and_nested_lists_are_limited_too()
    {
        var admin = await shared.NewTenantAsync();
        var items = Codes(10_001).ToDictionary(code => code, _ => 1);
        var policy = new { methods = new[] { new { parts = Codes(10_001) } } };

        (await admin.SendAsync("PUT", "/enterprises/A/statements/2024Q4", new { months = 12, items })).IsInvalid("items");
        (await admin.SendAsync("PUT", "/policy", new { version = 1, policy })).IsInvalid("policy.methods[0].parts");
    }

    [Theory]
    [InlineData("POST", "/keys", """{"HUGE": 1}""", 5_000_000)]
    [InlineData("POST", "/keys", """{"name": "A", "role": "submitter", "enterprises": ["HUGE"]}""", 5_000_000)]
    [InlineData("PUT", "/enterprises/A/statements/2024Q4", """{"months": 12, "items": {"HUGE": 1}}""", 5_000_000)]
    [InlineData("PUT", "/enterprises/A/statements/2024Q4", """{"months": 12, "currency": "HUGE", "items": {"cash": 1}}""", 99_000)]
    [InlineData("PUT", "/policy", """{"version": 1, "policy": {"cohort_by": "HUGE"}}""", 99_000)]
    [InlineData("POST", "/rules", """{"id": "a", "name": "A", "condition": {"kind": "ratio", "ratio": "HUGE", "below": 0}}""", 99_000)]
    public async Task An_error_does_not_echo_a_huge_value(string method, string path, string json, int length)
    {
        var admin = await shared.NewTenantAsync();
        using var body = new StringContent(json.Replace("HUGE", new string('x', length)), Encoding.UTF8, "application/json");

        var reply = await admin.SendAsync(method, path, body);

        Assert.Equal(HttpStatusCode.UnprocessableEntity, reply.Status);
        Assert.InRange(reply.Bytes.Length, 1, 10_000);
    }

    [Fact]
    public async Task Nor_does_it_list_thousands_of_problems()
    {
        var admin = await shared.NewTenantAsync();
        var items = Codes(10_000).ToDictionary(code => code, _ => 1);

        var reply = await admin.SendAsync("PUT", "/enterprises/A/statements/2024Q4", new { months = 12, items });

        Assert.Equal(HttpStatusCode.UnprocessableEntity, reply.Status);
        Assert.InRange(reply.Bytes.Length, 1, ShortAnswer);
    }

    private static object KeyFor(int enterprises) => new { name = "Many", role = "submitter", enterprises = Codes(enterprises) };

    private static string[] Codes(int count) => [.. Enumerable.Range(0, count).Select(number => $"E{number}")];
}
