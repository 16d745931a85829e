using HpcSplit.Cli;

if (args is ["run", ..])
    Rehearsal.Start();
using var interrupts = Interrupts.FromSignals();
return App.Run(args, Terminal.OfProcess(json: args.Contains("--json")), interrupts);
