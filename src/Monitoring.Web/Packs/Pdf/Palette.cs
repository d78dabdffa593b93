using Monitoring.Analysis.Methods;
using PdfSharp.Drawing;

namespace Monitoring.Web.Packs.Pdf;

/// <summary>The colours of base.css, so that a document looks like the pages.</summary>
internal static class Palette
{
    public static XColor Ink { get; } = Of(0x1b2430);

    public static XColor Muted { get; } = Of(0x586576);

    public static XColor Line { get; } = Of(0xe1e5eb);

    public static XColor Edge { get; } = Of(0x8b96a5);

    public static XColor Accent { get; } = Of(0x1f4e8c);

    public static XColor TextOf(Level? level) => level switch
    {
        Level.Crisis => Of(0xa82219),
        Level.Watch => Of(0x7d5200),
        Level.Ok => Of(0x1b6840),
        _ => Muted,
    };

    public static XColor FillOf(Level? level) => level switch
    {
        Level.Crisis => Of(0xd1453b),
        Level.Watch => Of(0xe3a52b),
        Level.Ok => Of(0x3f9d6b),
        _ => Edge,
    };

    public static XColor WashOf(Level? level) => level switch
    {
        Level.Crisis => Of(0xfce9e7),
        Level.Watch => Of(0xfdf3d9),
        Level.Ok => Of(0xe5f4eb),
        _ => Of(0xf5f6f8),
    };

    private static XColor Of(int rgb) => XColor.FromArgb(rgb >> 16, (rgb >> 8) & 0xff, rgb & 0xff);
}
