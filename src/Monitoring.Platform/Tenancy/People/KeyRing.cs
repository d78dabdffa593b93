using System.Xml.Linq;
using Microsoft.AspNetCore.DataProtection.Repositories;
using Npgsql;

namespace Monitoring.Platform.Tenancy.People;

/// <summary>The keys that protect cookies and forms, kept in the database so that they survive a restart and serve every node.</summary>
internal sealed class KeyRing(NpgsqlDataSource database) : IXmlRepository
{
    public const string Table = "protection_keys";

    public IReadOnlyCollection<XElement> GetAllElements()
    {
        using var command = database.CreateCommand($"select element from monitoring.{Table}");
        using var rows = command.ExecuteReader();
        var elements = new List<XElement>();
        while (rows.Read())
            elements.Add(XElement.Parse(rows.GetString(0)));
        return elements;
    }

    public void StoreElement(XElement element, string friendlyName)
    {
        using var command = database.CreateCommand($"insert into monitoring.{Table} (id, element) values ($1, $2)");
        command.Parameters.AddWithValue(Guid.CreateVersion7());
        command.Parameters.AddWithValue(element.ToString(SaveOptions.DisableFormatting));
        command.ExecuteNonQuery();
    }
}
