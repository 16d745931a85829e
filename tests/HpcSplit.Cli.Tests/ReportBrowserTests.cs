using System.Collections.Concurrent;
using PuppeteerSharp;

namespace HpcSplit.Cli.Tests;

/// <summary>report.html in headless Chromium, with the network off.</summary>
[Trait("Tier", "Full")]
public sealed class ReportBrowserTests : IDisposable
{
    private const string Comment = "# </pre></script><script>document.title = 'ran'</script><img src=x onerror=alert(1)> &amp; <!--";

    /// <summary>Windows allows no brackets or quotes in a name.</summary>
    private static readonly string Name = OperatingSystem.IsWindows() ? "a &lt;b&gt; 'c" : "<b onclick=\"x\">a &amp; <i>'b";

    private readonly Cli _cli = new();

    public void Dispose() => _cli.Dispose();

    [ChromiumFact]
    public async Task TheReportWorksOfflineShowsMarkupAsTextAndFitsAPhone()
    {
        await using IBrowser browser = await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = ChromiumFactAttribute.Program,
            UserDataDir = _cli.PathOf("profile"),
            Timeout = (int)Child.Patience.TotalMilliseconds,
            Args =
            [
                "--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync",
                .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : (string[])[],
            ],
        });
        await Check(browser, "128", "exp(-(x-7)^2/2)");
        await Check(browser, "[48, 48]", "exp(-((x-7)^2 + y^2)/2)");
    }

    private static async Task CheckPlayer(IPage page)
    {
        IElementHandle plot = await page.QuerySelectorAsync("#player .plot");
        async Task<string> Press(string key, string moment)
        {
            await page.FocusAsync("#player input");
            await page.Keyboard.PressAsync(key);
            Assert.Equal(moment, await Text(page, "#player output"));
            return await plot.ScreenshotBase64Async();
        }
        string first = await Press("Home", "t = 0.00");
        Assert.NotEqual(first, await Press("ArrowRight", "t = 0.50"));
        Assert.NotEqual(first, await Press("End", "t = 2.00"));
        Assert.Equal(first, await Press("Home", "t = 0.00"));

        await page.ClickAsync("#player button");
        await page.WaitForExpressionAsync("document.querySelector('#player input').value > 0");
    }

    /// <summary>Nothing sticks out, no text is small, no labels collide, and every chart has most of the width.</summary>
    private static async Task CheckLayout(IPage page) => Assert.Empty(await page.EvaluateFunctionAsync<string[]>("""
        () => {
          const all = (query, root = document) => [...root.querySelectorAll(query)].filter(e => e.getClientRects().length);
          const box = e => e.getBoundingClientRect();
          const text = all("h1, h2, p, dt, dd, pre, figcaption, i, span, .name, output, button");
          return [
            ...document.documentElement.scrollWidth > 360 ? ["the page scrolls sideways"] : [],
            ...text.filter(e => box(e).left < 0 || box(e).right > 360).map(e => "outside: " + e.textContent),
            ...text.filter(e => parseFloat(getComputedStyle(e).fontSize) < 12).map(e => "small: " + e.textContent),
            ...all(".plot").filter(e => box(e).width < 230).map(e => "narrow: " + e.textContent),
            ...all(".plot, .bar").flatMap(plot => all("i.below", plot)
              .filter((e, k, row) => k > 0 && box(e).left < box(row[k - 1]).right).map(e => "collides: " + e.textContent)),
          ];
        }
        """));

    private static Task<string> Text(IPage page, string query) =>
        page.EvaluateFunctionAsync<string>("query => document.querySelector(query).textContent", query);

    private async Task Check(IBrowser browser, string points, string initial)
    {
        string folder = _cli.PathOf(Name);
        Cli.Run("run", _cli.Write("p.toml", $"{Comment}\n{RunCommandTests.Oscillator}"), "--out", folder, "--force",
            "--set", $"grid.points={points}", "--set", $"system.initial={initial}", "--set", "output.snapshots=4").Exits(0);

        // On its own, the page can lean on no other file of the folder.
        File.Copy(Path.Combine(folder, "report.html"), _cli.PathOf("alone.html"), overwrite: true);
        string address = new Uri(_cli.PathOf("alone.html")).AbsoluteUri;
        await using IPage page = await browser.NewPageAsync();
        ConcurrentQueue<string> faults = [];
        ConcurrentQueue<string> requests = [];
        page.Console += (_, e) => faults.Enqueue(e.Message.Text);
        page.PageError += (_, e) => faults.Enqueue(e.Message);
        page.RequestFailed += (_, e) => faults.Enqueue(e.Request.Url);
        page.Request += (_, e) => requests.Enqueue(e.Request.Url);
        await page.SetOfflineModeAsync(true);
        await page.SetViewportAsync(new ViewPortOptions { Width = 360, Height = 740, IsMobile = true });
        await page.GoToAsync(address);

        Assert.Equal($"{Name} · HpcSplit", await page.GetTitleAsync());
        Assert.Equal(Name, await Text(page, "h1"));
        Assert.StartsWith($"{Comment}\n[grid]", await Text(page, "#problem"));
        Assert.Contains("rkn4, 200 steps", await Text(page, "#summary"));
        Assert.Matches("box: .*Remedy: Move grid.min", await Text(page, "#warnings"));
        await CheckLayout(page);
        await CheckPlayer(page);
        Assert.Empty(faults);
        Assert.Equal([address], requests.Where(url => !url.StartsWith("data:", StringComparison.Ordinal)));
    }
}

/// <summary>A test that needs Chromium, or a browser that is built on it.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class ChromiumFactAttribute : FactAttribute
{
    public ChromiumFactAttribute() => Skip = Program is null ? "There is no chromium on PATH, and HPCSPLIT_CHROMIUM names none." : null;

    public static string? Program { get; } = Environment.GetEnvironmentVariable("HPCSPLIT_CHROMIUM") is { Length: > 0 } given ? given : (
        from name in (string[])["chromium", "chromium-browser", "google-chrome", "chrome.exe", "msedge.exe"]
        from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        select Path.Combine(folder, name)).FirstOrDefault(File.Exists);
}
