namespace Monitoring.Web.Controls;

/// <summary>
/// A field in percent for what a command takes as a fraction. Its value is the typed text, so that text which is no number cannot leave
/// an older number in force. With <c>For</c>, the command's refusal is shown by the label and in percent.
/// </summary>
/// <example>
/// <code><![CDATA[
/// <PercentField Label="@T("Share, %")" For="condition.share" Limits="(0, 1)" @bind-Value="share" />
///
/// share = Percents.Typed(condition.Share);    // 0.25 gives "25"
/// var fraction = Percents.Read(share);        // "25" and "25%" give 0.25, and what is no number gives null
/// ]]></code>
/// </example>
public partial class PercentField;
