using System.Text.Json.Serialization;
using Monitoring.Analysis.Messages;

namespace Monitoring.Analysis.Checks;

/// <summary>One kind of doubt about one statement. It is open until the statement is mended or a person accepts it.</summary>
/// <param name="Period">That of the statement, which may have been withdrawn.</param>
/// <param name="Fingerprint">Stands for the figures in doubt. An acceptance holds only while it stays the same.</param>
/// <param name="Reasons">Each thing of this kind that looks wrong.</param>
public sealed record Flag(FlagKind Kind, Quarter Period, string Fingerprint, IReadOnlyList<UserMessage> Reasons)
{
    /// <summary>Where it is shown for a group: the code of the member whose statement has it. Left out otherwise.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Member { get; init; }

    /// <summary>The reasons in plain words.</summary>
    public string Message => string.Join(' ', Reasons.Select(reason => reason.Text));

    [JsonIgnore]
    public FlagKey Key => new(Kind, Period, Fingerprint);
}

/// <summary>What a person accepts: one flag of an enterprise, on certain figures.</summary>
public sealed record FlagKey(FlagKind Kind, Quarter Period, string Fingerprint);
