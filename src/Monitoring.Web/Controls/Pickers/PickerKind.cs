namespace Monitoring.Web.Controls.Pickers;

/// <summary>What a <see cref="Picker"/> or a <see cref="MultiPicker"/> offers.</summary>
public enum PickerKind
{
    /// <summary>The value is a NACE or KVED code, or the text that names a sector.</summary>
    Sector,
    Group,
    Tag,

    /// <summary>The value is the enterprise's code.</summary>
    Enterprise,
}
