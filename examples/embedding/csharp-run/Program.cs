// Runs a problem file in memory, and prints its series as CSV.  Usage: Run FILE [STATE]
// STATE is a file for the final state, as raw complex doubles.
using System.Numerics;
using System.Runtime.InteropServices;
using HpcSplit.Runs;

if (args.Length == 0)
{
    Console.Error.WriteLine("Usage: Run FILE [STATE]");
    return 2;
}

RunResult result;
try
{
    result = Simulation.Load(args[0]).Run(new() { OnWarning = text => Console.Error.WriteLine($"warning: {text}") });
}
catch (Exception failure) when (failure is InputException or DivergedException)
{
    Console.Error.WriteLine(failure.Message);
    return 1;
}

Console.WriteLine(string.Join(',', result.Series.Keys));
for (int row = 0; row < result.Series["t"].Length; row++)
    Console.WriteLine(string.Join(',', result.Series.Values.Select(column => column[row])));

if (args.Length > 1)
{
    // A sweep has a final state for each member.
    using FileStream file = File.Create(args[1]);
    foreach (Complex[] psi in result.Finals)
        file.Write(MemoryMarshal.AsBytes(psi.AsSpan()));
}
return 0;
