namespace Monitoring.Platform.Core.Access;

public interface IPermission
{
    static abstract Permission Value { get; }
}

/// <summary>Each <see cref="Permission"/> as a type, so that a signature can name it: <c>Requires&lt;Can.File&gt;</c>.</summary>
public static class Can
{
    public sealed class Read : IPermission
    {
        public static Permission Value => Permission.Read;
    }

    public sealed class ReadPeers : IPermission
    {
        public static Permission Value => Permission.ReadPeers;
    }

    public sealed class File : IPermission
    {
        public static Permission Value => Permission.File;
    }

    public sealed class Analyse : IPermission
    {
        public static Permission Value => Permission.Analyse;
    }

    public sealed class Administer : IPermission
    {
        public static Permission Value => Permission.Administer;
    }

    public sealed class Operate : IPermission
    {
        public static Permission Value => Permission.Operate;
    }
}
