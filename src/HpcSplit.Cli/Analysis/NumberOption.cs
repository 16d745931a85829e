using System.CommandLine;
using HpcSplit.Fields;
using HpcSplit.Runs;

namespace HpcSplit.Cli;

/// <summary>An option that holds numbers. Each may be a formula such as 1/6, 1e6 or 2^18.</summary>
internal sealed class NumberOption : Option<string?>
{
    public NumberOption(string name, string value, string description) : base(name)
    {
        HelpName = value;
        Description = description;
    }

    /// <summary>The numbers between the separators, or null if the option is not given.</summary>
    public double[]? List(CommandContext context, char separator = ',')
    {
        try
        {
            return context.Get(this)?.Split(separator).Select(part => Formula.RealConstant(part)).ToArray();
        }
        catch (FormulaException exception)
        {
            throw new InputException($"{Name}: {exception.Message}");
        }
    }

    public double? Real(CommandContext context) => List(context) switch
    {
        null => null,
        [double value] => value,
        _ => throw Refuse(context, "is one number"),
    };

    public long? Count(CommandContext context, long min, long max) =>
        Real(context) is double value ? Count(context, value, min, max) : null;

    public long Count(CommandContext context, double value, long min, long max) =>
        double.IsInteger(value) && value >= min && value <= max
            ? (long)value
            : throw Refuse(context, $"takes whole numbers from {min} to {max}");

    public InputException Refuse(CommandContext context, string rule) => new($"{Name} {rule}, not '{context.Get(this)}'.");
}
