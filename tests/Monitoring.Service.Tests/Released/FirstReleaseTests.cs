using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Released;

/// <summary>Release 0.1.0, which is commit 824c51d.</summary>
public sealed class FirstReleaseTests(FirstReleaseTests.Database database, SharedService shared)
    : ReleasedDatabaseTests(database, shared), IClassFixture<FirstReleaseTests.Database>
{
    public sealed class Database(TestPostgres postgres) : ReleasedDatabase(postgres, "0.1.0");
}
