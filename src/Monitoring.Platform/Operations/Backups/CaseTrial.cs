using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Alerting.Cases;

namespace Monitoring.Platform.Operations.Backups;

/// <summary>The part of <see cref="EventTrial"/> that tries the events of cases. It keeps two keys for each case.</summary>
internal sealed class CaseTrial
{
    private readonly HashSet<string> streams = [];
    private readonly HashSet<CaseSubject> subjects = [];

    /// <returns>Why the event cannot be applied, or null if it can.</returns>
    public UserMessage? Try(string stream, CaseEvent change)
    {
        var isFirst = streams.Add(stream);
        if (stream != CaseStreams.KeyOf(CaseStreams.IdOf(stream)) || isFirst != (change is CaseOpened))
            return EventTrial.OutOfPlace;

        return change switch
        {
            // The subject is indexed, and PostgreSQL limits the size of an index's entry.
            CaseOpened { Subject.Id.Length: 0 or > Labels.MaxLength } =>
                UserMessage.Of("backup-case-subject-invalid", "the case's subject is empty or too long."),
            CaseOpened opened when !subjects.Add(opened.Subject) =>
                UserMessage.Of("backup-case-doubled", "its subject already has a case."),
            CaseCommented { Text.Length: > CaseChange.MaxCommentLength } =>
                UserMessage.Of("backup-case-comment-too-long", "the comment is too long."),
            _ => null,
        };
    }
}
