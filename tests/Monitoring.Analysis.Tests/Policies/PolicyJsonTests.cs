using System.Text;
using Monitoring.Analysis.Documents;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Tests.Policies;

public sealed class PolicyJsonTests
{
    private const string Six = "'cash','revenue','equity','net_profit','inventories','liabilities'";

    /// <summary>Every field of format 1, none at its default. Every later release must read it.</summary>
    private const string FormatOne = $$$"""
        {'format':1,'cohort_by':'section','min_peers':12,'benchmark_age':4,'rates':{'2022':{'inflation':0.266,'deposit_rate':0.09}},
         'life_cycle':{'trim':'median','stage_bounds':'paper','optima':{'current_ratio':2},'marks':{'autonomy':[7,9]}},
         'financial_potential':{'tail':0.1},
         'bankruptcy_warning':{'sector_margins':[{'sector':'10','year':2022,'operating_margin':0.04}]},
         'dynamic_normative':{'significance':0.1,'normatives':[{'items':[{{{Six}}}],'sector':'Пекарні','enterprise':null,'from':'2023Q1'}]},
         'stability':{'pre_absolute':{'saaty':null,'order':[2,1]},'normal':{'saaty':null,'order':[1,3,2]},
                      'pre_crisis':{'saaty':[[1,2],[0.5,1]],'order':null}},
         'ben_dovbnia':{'mean':'geometric','weights':{'solvency':2},'critical_values':{'current_ratio':1.5}}
        }
        """;

    /// <param name="json">With apostrophes for quotes.</param>
    internal static Checked<Policy> Read(string json) => PolicyJson.Read(Encoding.UTF8.GetBytes(json.Replace('\'', '"')));

    [Fact]
    public void Every_field_is_read_and_written_under_its_released_name()
    {
        var policy = Read(FormatOne).Value!;
        var written = PolicyJson.Write(policy);
        Assert.StartsWith(string.Concat(FormatOne.Replace('\'', '"').Where(letter => !char.IsWhiteSpace(letter)))[..^1], written);
        Assert.Empty(PolicyJson.Changes(policy, PolicyJson.ReadStored(written)));
    }

    [Theory]
    [InlineData("{}")]
    [InlineData("{'version': 3, 'policy': {'min_peers': 10}}")]
    [InlineData("{ // as agreed\n 'life_cycle': {'trim': 'ends',}, }")]
    public void What_is_left_out_has_its_default(string json) => Assert.Empty(PolicyJson.Changes(Policy.Default, Read(json).Value!));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void A_byte_order_mark_names_the_encoding(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        var policy = PolicyJson.Read([.. encoding.GetPreamble(), .. encoding.GetBytes(FormatOne.Replace('\'', '"'))]).Value!;
        Assert.Equal("Пекарні", policy.DynamicNormative.Normatives[0].Sector);
    }

    [Theory]
    [InlineData("format", "{'format': 2, 'later_field': 1}")]
    [InlineData("min_peer", "{'min_peer': 5}")]
    [InlineData("min_peers", "{'min_peers': 5, 'min_peers': 6}")]
    [InlineData("min_peers", "{'min_peers': 1}")]
    [InlineData("min_peers", "{'min_peers': '5'}")]
    [InlineData("min_peers", "{'min_peers': 5.5}")]
    [InlineData("min_peers", "{'min_peers': null}")]
    [InlineData("benchmark_age", "{'benchmark_age': -1}")]
    [InlineData("cohort_by", "{'cohort_by': 'country'}")]
    [InlineData("cohort_by", "{'cohort_by': 'division, section'}")]
    [InlineData("cohort_by", "{'cohort_by': 1}")]
    [InlineData("life_cycle", "{'life_cycle': null}")]
    [InlineData("rates.last", "{'rates': {'last': {'inflation': 0, 'deposit_rate': 0}}}")]
    [InlineData("rates.24", "{'rates': {'24': {'inflation': 0, 'deposit_rate': 0}}}")]
    [InlineData("rates.2024", "{'rates': {'2024': null}}")]
    [InlineData("rates.2024.deposit_rate", "{'rates': {'2024': {'inflation': 0.1}}}")]
    [InlineData("rates.2024.inflation", "{'rates': {'2024': {'inflation': 12, 'deposit_rate': 0.1}}}")]
    [InlineData("life_cycle.optima.net_margin", "{'life_cycle': {'optima': {'net_margin': 0.1}}}")]
    [InlineData("life_cycle.optima.autonomy", "{'life_cycle': {'optima': {'autonomy': 1e999}}}")]
    [InlineData("life_cycle.marks.autonomy", "{'life_cycle': {'marks': {'autonomy': []}}}")]
    [InlineData("life_cycle.marks.autonomy[1]", "{'life_cycle': {'marks': {'autonomy': [5, 11]}}}")]
    [InlineData("life_cycle.marks", "{'life_cycle': {'marks': {'general_liquidity': [0], 'absolute_liquidity': [0], 'current_ratio': [0],"
        + "'quick_ratio': [0], 'hard_to_liquid_assets': [0, 0]}}}")]
    [InlineData("financial_potential.tail", "{'financial_potential': {'tail': 0.5}}")]
    [InlineData("bankruptcy_warning.sector_margins[0]", "{'bankruptcy_warning': {'sector_margins': [null]}}")]
    [InlineData("bankruptcy_warning.sector_margins[0].sector",
        "{'bankruptcy_warning': {'sector_margins': [{'sector': ' ', 'year': 2024, 'operating_margin': 0}]}}")]
    [InlineData("bankruptcy_warning.sector_margins[1]", "{'bankruptcy_warning': {'sector_margins': ["
        + "{'sector': '1', 'year': 2024, 'operating_margin': 0}, {'sector': '01', 'year': 2024, 'operating_margin': 0.1}]}}")]
    [InlineData("dynamic_normative.significance", "{'dynamic_normative': {'significance': 0}}")]
    [InlineData("dynamic_normative.normatives[0].items", "{'dynamic_normative': {'normatives': [{'items': ['cash']}]}}")]
    [InlineData("dynamic_normative.normatives[0].items[6]", "{'dynamic_normative': {'normatives': [{'items': [" + Six + ", 'luck']}]}}")]
    [InlineData("dynamic_normative.normatives[0].items[6]", "{'dynamic_normative': {'normatives': [{'items': [" + Six + ", 'cash']}]}}")]
    [InlineData(
        "dynamic_normative.normatives[0].from", "{'dynamic_normative': {'normatives': [{'from': '2024', 'items': [" + Six + "]}]}}")]
    [InlineData("dynamic_normative.normatives[0]",
        "{'dynamic_normative': {'normatives': [{'sector': '10', 'enterprise': 'A', 'items': [" + Six + "]}]}}")]
    [InlineData(
        "dynamic_normative.normatives[1]", "{'dynamic_normative': {'normatives': [{'items': [" + Six + "]}, {'items': [" + Six + "]}]}}")]
    [InlineData("stability.normal", "{'stability': {'normal': {}}}")]
    [InlineData("stability.pre_crisis", "{'stability': {'pre_crisis': {'order': [1, 2], 'saaty': [[1, 1], [1, 1]]}}}")]
    [InlineData("stability.normal.order", "{'stability': {'normal': {'order': [1, 1, 2]}}}")]
    [InlineData("stability.normal.saaty", "{'stability': {'normal': {'saaty': [[1, 2], [0.5, 1]]}}}")]
    [InlineData("stability.normal.saaty", "{'stability': {'normal': {'saaty': [[1, 5, 0.2], [0.2, 1, 5], [5, 0.2, 1]]}}}")]
    [InlineData("stability.pre_crisis.saaty[1][0]", "{'stability': {'pre_crisis': {'saaty': [[1, 2], [2, 1]]}}}")]
    [InlineData("stability.pre_crisis.saaty[0][0]", "{'stability': {'pre_crisis': {'saaty': [[2, 2], [0.5, 1]]}}}")]
    [InlineData("ben_dovbnia.weights.luck", "{'ben_dovbnia': {'weights': {'luck': 1}}}")]
    [InlineData("ben_dovbnia.weights", "{'ben_dovbnia': {'weights': {'solvency': 0, 'independence': 0, 'asset_quality': 0}}}")]
    [InlineData("ben_dovbnia.critical_values.autonomy", "{'ben_dovbnia': {'critical_values': {'autonomy': 0}}}")]
    public void An_invalid_policy_is_refused_whole_with_its_field_named(string field, string json)
    {
        var read = Read(json);
        Assert.Null(read.Value);
        var finding = Assert.Single(read.Findings);
        Assert.Equal((Severity.Refused, field), (finding.Severity, finding.Field));
        Assert.StartsWith(field, finding.Message);
    }

    [Theory]
    [InlineData("", "not valid JSON")]
    [InlineData("{\n'min_peers' 5}", "line 2")]
    [InlineData("[]", "JSON object")]
    [InlineData(@"{'life_cycle': {'\ud800': 1}}", "Unicode")]
    [InlineData(@"{'\ud800 and so on': 1}", "Unicode")]
    public void A_file_that_is_no_policy_says_why(string json, string words) =>
        Assert.Contains(words, Assert.Single(Read(json).Findings).Message);

    [Fact]
    public void Every_fault_is_reported_at_once() => Assert.Equal(
        ["min_peers", "financial_potential.tail"],
        Read("{'min_peers': 0, 'financial_potential': {'tail': 5}}").Findings.Select(fault => fault.Field));

    [Fact]
    public void A_rate_that_looks_like_a_percentage_is_taken_with_a_notice()
    {
        var read = Read("{'rates': {'2024': {'inflation': 5, 'deposit_rate': 0.1}}}");
        Assert.Equal(5, read.Value!.Rates[2024].Inflation);
        Assert.Contains("500%", Assert.Single(read.Findings).Message);
    }

    [Fact]
    public void Changes_name_each_field_with_both_values() => Assert.Equal(
        ["min_peers 10 5", "life_cycle.optima.manoeuvrability 0.5 ", "life_cycle.optima.autonomy  0.6"],
        PolicyJson.Changes(Policy.Default, Read("{'min_peers': 5, 'life_cycle': {'optima': {'autonomy': 0.6}}}").Value!)
            .Select(change => $"{change.Field} {change.Before} {change.After}"));

    [Fact]
    public void Weights_follow_from_marks_matrices_and_orders()
    {
        var weights = PolicyWeights.Of(Read("""
            {'life_cycle': {'marks': {'current_ratio': [4, 6]}},
             'stability': {'pre_absolute': {'order': [2, 1]}, 'pre_crisis': {'saaty': [[1, 0.33], [3, 1]]}}}
            """).Value!);
        Assert.Equal(5.0 / 45, weights.LifeCycle["current_ratio"], 12);
        Assert.Equal([1.0 / 3, 2.0 / 3], weights.Stability["pre_absolute"].Weights);
        Assert.Null(weights.Stability["pre_absolute"].ConsistencyRatio);
        Assert.Equal(0, weights.Stability["pre_crisis"].ConsistencyRatio);

        // The principal eigenvalue of Lozovyk's 3×3 matrix is 1 + ∛2 + 1 / ∛2.
        Assert.Equal((Math.Cbrt(2) + (1 / Math.Cbrt(2)) - 2) / 2 / 0.58, weights.Stability["normal"].ConsistencyRatio!.Value, 8);
    }
}
