using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using HpcSplit.Runs;

namespace HpcSplit.Cli;

/// <summary>
/// Loading and compiling code takes most of a short run. A spare core does that for the engine and the JSON writer, by
/// taking one step of a tiny problem, while the main thread is still reading the command line and the problem file.
/// </summary>
internal static class Rehearsal
{
    public static void Start()
    {
        if (RuntimeFeature.IsDynamicCodeCompiled && Environment.ProcessorCount > 1)
            new Thread(Play) { IsBackground = true }.Start();
    }

    private static void Play()
    {
        var grid = new Grid(new Axis(64, 0, 1));
        using var propagator = new Propagator(new Hamiltonian(grid, x => x), Scheme.Rkn4, 0.001,
            new PropagatorOptions { Backend = Backend.Fused });
        var psi = new Complex[propagator.StateLength];
        propagator.Advance(psi, 1);
        JsonText.Of(
            new JsonObject { ["plan"] = propagator.Plan, ["steps"] = propagator.StepIndex, ["norm"] = propagator.Measure(psi).Norm });
    }
}
