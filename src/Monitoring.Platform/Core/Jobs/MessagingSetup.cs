using JasperFx.CodeGeneration;
using Monitoring.Platform.Core.Configuration;
using Wolverine;
using Wolverine.Runtime;
using Wolverine.Runtime.Handlers;

namespace Monitoring.Platform.Core.Jobs;

/// <summary>Handles one kind of durable message, which may arrive more than once.</summary>
internal interface IHandles<in TMessage>
{
    Task HandleAsync(TMessage message, IMessageContext context, CancellationToken cancellation);
}

internal static class MessagingSetup
{
    public static void AddMessaging(this IServiceCollection services, PlatformSettings settings, Feature[] features) =>
        services.AddSingleton<Outbox>().AddWolverine(ExtensionDiscovery.ManualOnly, messaging =>
        {
            messaging.ServiceName = "monitoring";
            messaging.ApplicationAssembly = typeof(MessagingSetup).Assembly;
            messaging.Discovery.DisableConventionalDiscovery();
            messaging.CodeGeneration.TypeLoadMode = TypeLoadMode.Static;
            messaging.Durability.Mode = settings.SingleNode ? DurabilityMode.Solo : DurabilityMode.Balanced;
            messaging.Durability.StaleNodeTimeout = TimeSpan.FromSeconds(5);
            messaging.Durability.HealthCheckPollingTime = TimeSpan.FromSeconds(1);
            messaging.Durability.ScheduledJobPollingTime = TimeSpan.FromSeconds(1);
            messaging.Policies.UseDurableLocalQueues();
            foreach (var feature in features)
                feature.AddMessages(messaging);
        });

    /// <summary>Routes a message to its handler. Wolverine could generate this code, but compiling it costs seconds at first use.</summary>
    public static void Handle<TMessage, THandler>(this WolverineOptions messaging, Action<HandlerChain>? configure = null)
        where THandler : class, IHandles<TMessage>
    {
        messaging.Services.AddScoped<THandler>();
        messaging.AddMessageHandler(new HandlerAdapter<TMessage, THandler>(configure));
    }

    private sealed class HandlerAdapter<TMessage, THandler>(Action<HandlerChain>? configure) : MessageHandler<TMessage>
        where THandler : IHandles<TMessage>
    {
        public override void ConfigureChain(HandlerChain chain) => configure?.Invoke(chain);

        protected override async Task HandleAsync(TMessage message, MessageContext context, CancellationToken cancellation)
        {
            await using var scope = context.Runtime.Services.CreateAsyncScope();
            await scope.ServiceProvider.GetRequiredService<THandler>().HandleAsync(message, context, cancellation);
        }
    }
}
