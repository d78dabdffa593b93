using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Operations.Health;

public sealed class ManifestTests
{
    private static readonly string Manifests = File.ReadAllText(Checkout.PathOf("deploy/kubernetes/monitoring.yaml"));

    [Fact]
    public void Readiness_rests_on_the_database_alone() =>
        Assert.Matches(@"readinessProbe:\s+httpGet: \{ path: /health/database,", Manifests);

    [Fact]
    public void The_ingress_names_its_class_and_needs_nothing_of_the_retired_controller()
    {
        Assert.Contains("ingressClassName: traefik", Manifests);
        Assert.DoesNotContain("nginx.ingress.kubernetes.io", Manifests);
    }
}
