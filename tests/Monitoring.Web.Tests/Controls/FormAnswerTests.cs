using Monitoring.Web.Controls;

namespace Monitoring.Web.Tests.Controls;

public sealed class FormAnswerTests
{
    private readonly List<string> form = ["a"];
    private readonly FormAnswer<string> answer;

    public FormAnswerTests() => answer = new(() => form);

    [Fact]
    public async Task An_answer_is_there_only_while_the_form_is_as_it_was_sent()
    {
        await answer.AskAsync(() => Task.FromResult<string?>("yes"));
        Assert.Equal("yes", answer.Value);

        form.Add("b");
        Assert.Null(answer.Value);
    }

    [Fact]
    public async Task A_refusal_takes_the_earlier_answer_away()
    {
        await answer.AskAsync(() => Task.FromResult<string?>("yes"));
        await answer.AskAsync(() => Task.FromResult<string?>(null));

        Assert.Null(answer.Value);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task An_answer_that_arrives_after_an_edit_is_not_shown_and_overwrites_nothing(bool fieldWasLeft)
    {
        var slow = new TaskCompletionSource<string?>();
        var asking = answer.AskAsync(() => slow.Task, refill: _ => form.Clear());
        if (fieldWasLeft)
            form.Add("b");
        else
            answer.Clear();
        slow.SetResult("yes");

        Assert.Equal("yes", await asking);
        Assert.Null(answer.Value);
        Assert.NotEmpty(form);
    }

    [Fact]
    public async Task Neither_a_refill_nor_a_second_press_that_is_ignored_loses_the_answer()
    {
        var slow = new TaskCompletionSource<string?>();
        var asking = answer.AskAsync(() => slow.Task, refill: form.Add);
        await answer.AskAsync(() => Task.FromResult<string?>(null));
        slow.SetResult("stored");
        await asking;

        Assert.Equal("stored", answer.Value);
        Assert.Equal(["a", "stored"], form);
    }
}
