namespace Monitoring.Analysis.Official;

/// <summary>A trigger in law, as it stands for one statement. It is an indication, and not legal advice.</summary>
/// <param name="Met">Null if a value that the test uses is unknown.</param>
/// <param name="Duty">What follows when it is met.</param>
/// <param name="Source">The acts that say so.</param>
public sealed record LegalTest(bool? Met, string Duty, string Source);
