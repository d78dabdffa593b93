namespace Monitoring.Web.Controls.Pickers;

/// <summary>
/// A field for one sector, group, tag or enterprise. It suggests what exists, and reads "49 Land transport" as 49, "logistics" as the
/// group Logistics, and 131050 as the code 00131050. Text that matches nothing is marked and passed on as typed: only an empty field
/// gives null, which often means "all".
/// </summary>
/// <example>
/// <code><![CDATA[
/// <Picker Kind="PickerKind.Group" Label="@T("Group")" For="group" AllowNew @bind-Value="groupName" />
/// <Picker Kind="PickerKind.Enterprise" Label="@T("Enterprise")" placeholder="@T("All")" @bind-Value="code" />
/// ]]></code>
/// </example>
public partial class Picker;
