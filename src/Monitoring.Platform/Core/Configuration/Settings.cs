using System.ComponentModel.DataAnnotations;
using System.Reflection;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Options;

namespace Monitoring.Platform.Core.Configuration;

/// <summary>Binds the settings under <c>Monitoring</c> to classes of options, and validates them at the start.</summary>
public static class Settings
{
    internal const string Root = "Monitoring";

    /// <summary>Registers <see cref="IOptions{T}"/> for a class that has a <see cref="SettingsSectionAttribute"/>.</summary>
    public static IServiceCollection AddSettings<T>(this IServiceCollection services)
        where T : class
    {
        var path = typeof(T).GetCustomAttribute<SettingsSectionAttribute>()!.Path;
        services.AddOptions<T>()
            .Configure<IConfiguration>((options, configuration) => Bind(options, configuration, path))
            .ValidateOnStart();
        return services.AddSingleton<IValidateOptions<T>>(new SectionValidator<T>(path));
    }

    /// <summary>The host would validate only as it starts, which is after the database has been upgraded. This does it earlier.</summary>
    /// <exception cref="SettingException">A setting is wrong.</exception>
    public static void ValidateSettings(this IServiceProvider services)
    {
        try
        {
            services.GetRequiredService<IStartupValidator>().Validate();
        }
        catch (Exception error) when (error is OptionsValidationException or AggregateException)
        {
            var errors = (error as AggregateException)?.InnerExceptions ?? [error];
            throw new SettingException(string.Join('\n', errors.Select(each => each.Message)));
        }
    }

    /// <summary>Every setting that the assembly declares, as a path such as <c>Smtp:Host</c> or <c>Databases:*:Tenants</c>.</summary>
    public static IEnumerable<string> DeclaredIn(Assembly assembly) =>
        from type in assembly.GetTypes()
        let section = type.GetCustomAttribute<SettingsSectionAttribute>()
        where section is not null
        from property in SettableProperties(type)
        select KeyOf(section.Path, property.Name);

    /// <summary>For settings that decide which services are registered, and so are needed before there are any.</summary>
    /// <exception cref="SettingException">A setting is wrong.</exception>
    internal static T Read<T>(IConfiguration configuration, string path)
        where T : class, new()
    {
        var options = new T();
        Bind(options, configuration, path);

        var result = new SectionValidator<T>(path).Validate(Options.DefaultName, options);
        if (result.Failed)
            throw new SettingException(result.FailureMessage);
        return options;
    }

    /// <summary>
    /// Binds a property at a time, for two reasons. An empty setting counts as not set, because Compose files pass unset variables that
    /// way. And the binder's own error would name neither the variable nor what it takes.
    /// </summary>
    private static void Bind(object options, IConfiguration configuration, string path)
    {
        foreach (var property in SettableProperties(options.GetType()))
        {
            var key = KeyOf(path, property.Name);
            var setting = configuration.GetSection($"{Root}:{key}");
            if (string.IsNullOrEmpty(setting.Value))
                continue;

            try
            {
                property.SetValue(options, setting.Get(property.PropertyType));
            }
            catch (InvalidOperationException)
            {
                throw new SettingException(key, ExpectedOf(property));
            }
        }
    }

    private static string ExpectedOf(PropertyInfo property)
    {
        if (property.PropertyType == typeof(bool))
            return "true or false";
        return property.GetCustomAttributes<ValidationAttribute>().FirstOrDefault()?.ErrorMessage ?? "a value of another kind";
    }

    private static IEnumerable<PropertyInfo> SettableProperties(Type type) => type.GetProperties().Where(property => property.CanWrite);

    private static string KeyOf(string path, string property) => path.Length == 0 ? property : $"{path}:{property}";

    private sealed class SectionValidator<T>(string path) : IValidateOptions<T>
        where T : class
    {
        public ValidateOptionsResult Validate(string? name, T options)
        {
            var faults = new List<ValidationResult>();
            if (Validator.TryValidateObject(options, new ValidationContext(options), faults, validateAllProperties: true))
                return ValidateOptionsResult.Success;

            var first = faults[0];
            return ValidateOptionsResult.Fail(SettingException.Describe(KeyOf(path, first.MemberNames.First()), first.ErrorMessage!));
        }
    }
}
