using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>The ways in which an import ends.</summary>
/// <param name="Reason">Joins the import's problems, to say why it was stopped.</param>
internal sealed record ImportEnding(bool Failed, Problem? Reason = null, bool Cancelled = false)
{
    public static ImportEnding Done { get; } = new(Failed: false);

    /// <summary>The readers' own problems say why.</summary>
    public static ImportEnding NothingReadable { get; } = new(Failed: true);

    public static ImportEnding InternalError { get; } = Refusal(
        "internal-error",
        UserMessage.Of(
            "import-internal-error",
            "The import stopped on a fault in the platform, which the operator's log describes. "
            + "What is counted was stored; sending the file again adds only the rest."));

    /// <summary>The ending of an import whose work threw this error.</summary>
    public static ImportEnding After(Exception error)
    {
        if (DamagedEvents.FailureOf(error) is not { } damage)
            return InternalError;
        return Refusal(
            "damaged-event",
            UserMessage.Of("import-met-damaged-event", $"The import stopped, and what is counted was stored. {damage.UserMessage}"));
    }

    public static ImportEnding TooManyAttempts(int attempts) => Refusal(
        "given-up",
        UserMessage.Of(
            "import-too-many-attempts",
            $"The import was given up, because it broke off at the same point every time (attempts: {attempts}). "
            + $"What is counted was stored. Check the files, or send them in smaller parts."));

    public static ImportEnding Stalled(int seconds) => Refusal(
        "given-up",
        UserMessage.Of(
            "import-stalled",
            $"The import was given up, because it got no further for {seconds} s. "
            + $"What is counted was stored. Check the files, or send them in smaller parts."));

    public static ImportEnding CancelledBy(Author author)
    {
        var message = UserMessage.Of("import-cancelled", $"{author.Name} cancelled the import. The counts show how far it had got.");
        return new(Failed: true, new Problem(Severity.Notice, "cancelled", message), Cancelled: true);
    }

    private static ImportEnding Refusal(string code, UserMessage message) =>
        new(Failed: true, new Problem(Severity.Refused, code, message));
}
