using System.Text.Json;
using System.Text.Json.Serialization;

namespace Monitoring.Web.Controls;

/// <summary>
/// The answer to a form, such as a trial's result or the fact that it was saved. It is there only while the form is as it was sent.
/// It goes when the form is edited or sent again, so a refusal never leaves an older answer on screen.
/// </summary>
/// <example>
/// <code><![CDATA[
/// <form @onsubmit="SaveAsync" @oninput="Saving.Clear">
///   <Field Label="@T("Name")" @bind-Value="name" />
///   <Saved When="Saving.Value is not null" />
/// </form>
///
/// private FormAnswer<EnterpriseView> Saving => field ??= new(() => new { name, sector });
///
/// private Task SaveAsync() => Saving.AskAsync(() => DoAsync(caller => ...));
/// ]]></code>
/// </example>
/// <param name="readForm">
/// Gives everything that the answer depends on, as an object that can be written as JSON. It may be one that is changed in place.
/// </param>
public sealed class FormAnswer<T>(Func<object?> readForm)
    where T : class
{
    private static readonly JsonSerializerOptions FormJson = new()
    {
        IncludeFields = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    private T? answer;
    private string? answeredForm;
    private int timesCleared;

    /// <summary>Null unless the form, as it now stands, has been answered.</summary>
    public T? Value => answer is not null && answeredForm == ReadForm() ? answer : null;

    /// <summary>Sends the form, and keeps the answer unless the form was edited while the answer was on its way.</summary>
    /// <param name="ask">Gives null for a refusal, as a page's <c>DoAsync</c> does.</param>
    /// <param name="refill">
    /// Puts what was stored back into the form, which does not count as an edit. It is not called if that would overwrite an edit.
    /// </param>
    /// <returns>What <paramref name="ask"/> gave, whether or not it is kept.</returns>
    public async Task<T?> AskAsync(Func<Task<T?>> ask, Action<T>? refill = null)
    {
        answer = null;
        var sentForm = ReadForm();
        var timesClearedBefore = timesCleared;

        var given = await ask();
        var wasEdited = timesCleared != timesClearedBefore || ReadForm() != sentForm;
        if (given is null || wasEdited)
            return given;

        refill?.Invoke(given);
        answer = given;
        answeredForm = ReadForm();
        return given;
    }

    /// <summary>
    /// Drops the answer, and any that is on its way. Call it on the form's <c>oninput</c>, because a field reports its new value
    /// only when it is left.
    /// </summary>
    public void Clear()
    {
        answer = null;
        timesCleared++;
    }

    private string ReadForm() => JsonSerializer.Serialize(readForm(), FormJson);
}
