using Microsoft.AspNetCore.Components;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Reports.Overviews;
using Monitoring.Platform.Scoring.Indexes;
using Monitoring.Web.Shell;

namespace Monitoring.Web.Controls.Pickers;

/// <summary>What <see cref="Picker"/> and <see cref="MultiPicker"/> share: loading what exists, and saying what a value is.</summary>
public abstract class PickerBase : Screen
{
    private bool seesPart;
    private bool started;

    [Parameter, EditorRequired] public PickerKind Kind { get; set; }

    [Parameter, EditorRequired] public string Label { get; set; } = "";

    /// <summary>Whether a value that does not exist yet is a new one. Otherwise it is marked as matching nothing.</summary>
    [Parameter] public bool AllowNew { get; set; }

    /// <inheritdoc cref="FieldName.For"/>
    [Parameter] public string? For { get; set; }

    [Parameter] public string? Class { get; set; }

    /// <summary>Attributes of the input, such as <c>placeholder</c>.</summary>
    [Parameter(CaptureUnmatchedValues = true)] public IReadOnlyDictionary<string, object>? Others { get; set; }

    /// <summary>Null until it is loaded, and while scores cannot be read. What is typed is then taken as it is.</summary>
    protected Offer? Offer { get; private set; }

    protected string ListId { get; } = $"options-{Guid.NewGuid():N}";

    /// <summary>What is being typed, which narrows the suggestions.</summary>
    protected string Typed { get; set; } = "";

    protected bool IsWaiting => !Loaded && LoadFailure is null;

    [Inject] private ScoreIndexCache Indexes { get; set; } = null!;

    // What exists does not depend on the parameters, which are set again whenever the form is drawn.
    protected override Task OnParametersSetAsync()
    {
        if (started)
            return Task.CompletedTask;
        started = true;
        return ReloadAsync();
    }

    protected override async Task<Failure?> LoadAsync(Caller caller)
    {
        var directory = await EnterpriseDirectory.OpenAsync(caller, Indexes, Cancellation);
        Offer = Offer.Of(Kind, directory);
        seesPart = directory.IsPartial;
        return null;
    }

    protected void Narrow(ChangeEventArgs input) => Typed = input.Value as string ?? "";

    protected PickerOption Describe(string value) => Offer?.Describe(value) ?? new PickerOption(value, value);

    /// <summary>A submitter cannot make an enterprise that is not listed for it.</summary>
    protected bool IsMismatch(PickerOption option) => !option.Exists && (!AllowNew || (seesPart && Kind == PickerKind.Enterprise));

    protected string? NoteOn(PickerOption option) => Kind switch
    {
        _ when option.Exists => option.Detail,
        _ when IsMismatch(option) => T("Nothing matches."),
        _ when seesPart => T("None of your enterprises has it yet."),
        PickerKind.Sector => T("This is a new sector."),
        PickerKind.Group => T("This is a new group."),
        PickerKind.Tag => T("This is a new tag."),
        _ => T("This is a new enterprise."),
    };
}
