namespace Monitoring.Web.Controls.Pickers;

/// <summary>
/// A <see cref="Picker"/> for several values. An entry is added by choosing it, by Enter or by leaving the field, and a pasted list with
/// commas adds each of its entries. Bind it to an <c>IReadOnlyList&lt;string&gt;</c>, which is empty when nothing is chosen.
/// </summary>
/// <example>
/// <code><![CDATA[
/// <MultiPicker Kind="PickerKind.Enterprise" Label="@T("Enterprises")" For="scope.enterprises" @bind-Values="codes" />
/// ]]></code>
/// </example>
public partial class MultiPicker;
