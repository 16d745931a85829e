using HpcSplit.Runs;
using SkiaSharp;

namespace HpcSplit.Cli;

/// <summary>Writes a film as a GIF. Only the frames that are being drawn are in memory.</summary>
internal static class Animation
{
    /// <summary>In hundredths of a second. Browsers slow down anything under 2.</summary>
    private const int Duration = 600, ShortestFrame = 3, LongestFrame = 40, Pause = 100;

    private const int MostThreads = 8;

    /// <summary>Maps that change everywhere compress badly. They shrink until a frame or the film takes about so many bytes.</summary>
    private const double FrameBytes = 85_000, FilmBytes = 100 * FrameBytes;

    private const int SmallestPanel = 280, Trials = 4;

    public static void Write(string path, Film film, int threads, IProgress<double> progress) => AtomicFile.Write(path, partial =>
    {
        using var file = new OutputFile(partial);
        int count = film.Frames.Length;
        int hundredths = Math.Clamp(Duration / count, ShortestFrame, LongestFrame);
        threads = Math.Min(threads, MostThreads);
        SKSizeI size = PanelSize(film, threads);

        // A frame is stored as its difference from the one before, which stays in place 0.
        var pictures = new SKBitmap?[threads + 1];
        byte[][] encoded = new byte[threads][];
        try
        {
            for (int first = 0; first < count; first += threads)
            {
                progress.Report((double)first / count);
                int batch = Math.Min(threads, count - first);
                Together.Run(batch, threads, k => pictures[k + 1] = Draw(film, first + k, size));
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

    private static SKSizeI PanelSize(Film film, int threads)
    {
        Chart[] panels = film.Panels(film.Frames[0]);
        if (panels[0].Map is null)
            return Sheet.Columns(panels) == 1 ? new(760, panels.Length == 1 ? 420 : 280) : new(560, 320);
        double budget = Math.Max(FrameBytes, FilmBytes / film.Frames.Length);
        int height = panels.Length <= 2 ? 420 : 360;
        SKSizeI Size() => new(height + 220, height);
        while (film.Frames.Length > 2 * Trials && height > SmallestPanel && Bytes(film, Size(), threads) / budget is > 1 and double excess)
            height = Math.Max((int)(height / Math.Cbrt(excess)) - 10, SmallestPanel);
        return Size();
    }

    /// <summary>The mean size of a few frames from all over the film.</summary>
    private static double Bytes(Film film, SKSizeI size, int threads)
    {
        int[] bytes = new int[Trials];
        Together.Run(Trials, threads, trial =>
        {
            int frame = (2 * trial + 1) * film.Frames.Length / (2 * Trials);
            using SKBitmap before = Draw(film, frame - 1, size);
            using SKBitmap picture = Draw(film, frame, size);
            bytes[trial] = GifWriter.Frame(picture, before, ShortestFrame).Length;
        });
        return bytes.Average();
    }

    private static SKBitmap Draw(Film film, int frame, SKSizeI size)
    {
        Chart[] panels = film.Panels(film.Frames[frame]);
        return ChartRenderer.Draw(panels, Sheet.Columns(panels), size);
    }
}
