namespace Monitoring.Service.Tests.Filings.Imports;

/// <summary>An invented enterprise's statutory XML for 2024.</summary>
internal static class Forms
{
    public const string Code = "00123456";

    public static string Balance { get; } = Of(
        "001",
        "<B1095>400</B1095><B1195>600</B1195><B1300>1000</B1300><B1495>800</B1495><B1695>200</B1695><A1195>500</A1195><A1300>800</A1300>");

    public static string Income { get; } = Of("002", "<A2000>1500</A2000><A2190>200</A2190><A2350>150</A2350><B2000>1200</B2000>");

    public static string CashFlow(int net) => Of("003", $"<A3000_3>1400</A3000_3><A3100_3>1300</A3100_3><A3195_3>{net}</A3195_3>");

    private static string Of(string form, string body) => $"""
        <?xml version="1.0" encoding="UTF-8"?>
        <DECLAR><DECLARHEAD><TIN>{Code}</TIN><C_DOC>S01</C_DOC><C_DOC_SUB>{form}</C_DOC_SUB><PERIOD_MONTH>12</PERIOD_MONTH>
        <PERIOD_YEAR>2024</PERIOD_YEAR></DECLARHEAD>
        <DECLARBODY><FIRM_KVED>10.71</FIRM_KVED><FIRM_RUK>Surname</FIRM_RUK>{body}</DECLARBODY></DECLAR>
        """;
}
