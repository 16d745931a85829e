using HpcSplit.Runs;
using SkiaSharp;

namespace HpcSplit.Cli;

/// <summary>Writes a film as a GIF. Only the frames that are being drawn are in memory.</summary>
internal static class Animation
{
    /// <summary>In hundredths of a second. Browsers slow down anything under 2.</summary>
    private const int Duration = 600, ShortestFrame = 3, LongestFrame = 40, Pause = 100;

    private const int MostThreads = 8;

    public static void Write(string path, Film film, int threads, IProgress<double> progress) => AtomicFile.Write(path, partial =>
    {
        using var file = new OutputFile(partial);
        int count = film.Frames.Length;
        int hundredths = Math.Clamp(Duration / count, ShortestFrame, LongestFrame);
        threads = Math.Min(threads, MostThreads);

        // A frame is stored as its difference from the one before, which stays in place 0.
        var pictures = new SKBitmap?[threads + 1];
        byte[][] encoded = new byte[threads][];
        try
        {
            for (int first = 0; first < count; first += threads)
            {
                progress.Report((double)first / count);
                int batch = Math.Min(threads, count - first);
                Together.Run(batch, threads, k => pictures[k + 1] = Draw(film.Panels(film.Frames[first + k])));
                Together.Run(batch, threads, k =>
                    encoded[k] = GifWriter.Frame(pictures[k + 1]!, pictures[k], first + k == count - 1 ? Pause : hundredths));
                if (first == 0)
                    GifWriter.Begin(file, pictures[1]!.Info.Size);
                for (int k = 0; k < batch; k++)
                {
                    file.Write(encoded[k]);
                    pictures[k]?.Dispose();
                }
                pictures[0] = pictures[batch];
            }
            GifWriter.End(file);
        }
        finally
        {
            Array.ForEach(pictures, picture => picture?.Dispose());
        }
    });

    private static SKBitmap Draw(Chart[] panels)
    {
        int columns = Scene.Columns(panels);
        SKSizeI size = panels[0].Map is not null ? new(640, panels.Length <= 2 ? 420 : 360)
            : columns == 1 ? new(760, panels.Length == 1 ? 420 : 280)
            : new(560, 320);
        return ChartRenderer.Draw(panels, columns, size);
    }
}
