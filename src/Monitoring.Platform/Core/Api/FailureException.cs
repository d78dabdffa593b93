namespace Monitoring.Platform.Core.Api;

/// <summary>
/// Ends a request with a <see cref="Api.Failure"/> from code that cannot return one, such as a guard or a stream that is being read.
/// A business rule that refuses a command returns its failure instead.
/// </summary>
public class FailureException(Failure failure) : Exception(failure.Detail)
{
    public Failure Failure { get; } = failure;
}
