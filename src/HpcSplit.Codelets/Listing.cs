using System.Globalization;
using System.Text;

namespace HpcSplit.Codelets;

/// <summary>
/// A vector variable times a constant that has not been multiplied in yet, so that it can join a later fused
/// multiply-add.
/// </summary>
internal readonly struct Real(string name, double scale = 1)
{
    public string Name { get; } = name;

    public double Scale { get; } = scale;

    public static Real operator *(Real x, double factor) => new(x.Name, x.Scale * factor);
}

/// <summary>A vector of complex numbers, as separate real and imaginary vectors.</summary>
internal readonly struct Wide(Real re, Real im)
{
    public Real Re { get; } = re;

    public Real Im { get; } = im;

    public Wide Conjugate => new(Re, Im * -1);

    public Wide TimesI => new(Im * -1, Re);

    public static Wide operator *(Wide z, double factor) => new(z.Re * factor, z.Im * factor);
}

/// <summary>Does arithmetic by writing it down: each operation appends one statement on the lane interface L.</summary>
internal sealed class Listing
{
    /// <summary>The doubles that a real vector takes, in either precision.</summary>
    public const string Part = "(sizeof(V) >> 3)";

    private readonly StringBuilder _text = new();
    private int _names;

    /// <summary>Vector operations written so far.</summary>
    public int Operations { get; private set; }

    /// <summary>Writes a − b as a − 1·b, which rounds the same, for loops that would otherwise wait for the adders.</summary>
    public bool SubtractsOnMultipliers { get; set; }

    /// <summary>Leaves the registers to the butterfly, for loops that need more than sixteen.</summary>
    public bool ConstantsInMemory { get; set; }

    /// <summary>The constants that are read from memory, in the order of their table.</summary>
    public List<string> Constants { get; } = [];

    public void Line(string text) => _text.Append(text).Append('\n');

    public override string ToString() => _text.ToString();

    public Real Let(string expression)
    {
        string name = "v" + _names++.ToString(CultureInfo.InvariantCulture);
        Line($"V {name} = {expression};");
        return new Real(name);
    }

    public Real Call(string operation, params string[] arguments)
    {
        Operations++;
        return Let($"L.{operation}({string.Join(", ", arguments)})");
    }

    /// <summary>The name of a variable that holds x with its constant multiplied in.</summary>
    public string Value(Real x) => x.Scale == 1 ? x.Name : Call("Multiply", x.Name, Constant(x.Scale)).Name;

    // Not through L.Load and L.Store: each inlined address would take one of the thousand locals that the JIT allows.
    public Real LoadPart(string at) => Let($"*(V*)({at})");

    public void StorePart(string at, Real x) => Line($"*(V*)({at}) = {Value(x)};");

    public Wide Load(string at) => new(LoadPart(at), LoadPart($"{at} + {Part}"));

    public Wide Broadcast(string at) => new(Let($"L.Spread(*({at}))"), Let($"L.Spread(*({at} + 1))"));

    public void Store(string at, Wide z)
    {
        StorePart(at, z.Re);
        StorePart($"{at} + {Part}", z.Im);
    }

    public Real Add(Real a, Real b)
    {
        if (a.Scale == 0 || b.Scale == 0)
            return a.Scale == 0 ? b : a;
        if (a.Scale == b.Scale)
            return Call("Add", a.Name, b.Name) * a.Scale;
        if (a.Scale == -b.Scale && a.Scale < 0)
            return Add(b, a);
        if (a.Scale == -b.Scale && SubtractsOnMultipliers)
            return Call("SubtractProduct", b.Name, Constant(1), a.Name) * a.Scale;
        if (a.Scale == -b.Scale)
            return Call("Subtract", a.Name, b.Name) * a.Scale;
        if (Math.Abs(b.Scale) == 1)
            (a, b) = (b, a);
        if (a.Scale == -1)
            return Call("MultiplySubtract", b.Name, Constant(b.Scale), a.Name);
        return Call(b.Scale > 0 ? "MultiplyAdd" : "SubtractProduct", b.Name, Constant(Math.Abs(b.Scale)), Value(a));
    }

    public Wide Add(Wide a, Wide b) => new(Add(a.Re, b.Re), Add(a.Im, b.Im));

    public Wide Subtract(Wide a, Wide b) => Add(a, b * -1);

    public Wide Multiply(Wide z, (double Re, double Im) w) =>
        new(Add(z.Re * w.Re, z.Im * -w.Im), Add(z.Im * w.Re, z.Re * w.Im));

    /// <summary>Both plain products come first, so that each fused one may overwrite its part of z and needs no copy.</summary>
    public Wide Multiply(Wide z, Wide w)
    {
        Real re = Signed(z.Re);
        Real im = Signed(z.Im);
        Real fromIm = Product(im * -1, w.Im);
        Real fromRe = Product(re, w.Im);
        return new Wide(AddProduct(re, w.Re, fromIm), AddProduct(im, w.Re, fromRe));
    }

    /// <summary>z / |w|².</summary>
    public Wide OverDensity(Wide z, Wide w)
    {
        string scale = Call("Divide", Constant(1), Value(AddProduct(w.Re, w.Re, Product(w.Im, w.Im)))).Name;
        return new Wide(Call("Multiply", Value(z.Re), scale), Call("Multiply", Value(z.Im), scale));
    }

    /// <summary>change(z) where the codelet's option is On, and z where it is Off. The JIT keeps one branch.</summary>
    public Wide When(Wide z, Func<Wide, Wide> change)
    {
        var result = new Wide(Let(Value(z.Re)), Let(Value(z.Im)));
        Line("if (typeof(TOption) == typeof(On)) {");
        Wide changed = change(result);
        string re = Value(changed.Re);
        string im = Value(changed.Im);
        Line($"{result.Re.Name} = {re}; {result.Im.Name} = {im}; }}");
        return result;
    }

    private string Constant(double value)
    {
        string literal = value.ToString("G17", CultureInfo.InvariantCulture);
        if (!ConstantsInMemory)
            return $"L.Splat({literal})";
        if (!Constants.Contains(literal))
            Constants.Add(literal);
        return $"L.Constant(constants, {Constants.IndexOf(literal)}, {literal})";
    }

    private Real Signed(Real x) => Math.Abs(x.Scale) == 1 ? x : new Real(Value(x));

    private Real Product(Real a, Real b) => Call("Multiply", a.Name, b.Name) * (a.Scale * b.Scale);

    /// <summary>ab + c, where every scale is ±1.</summary>
    private Real AddProduct(Real a, Real b, Real c)
    {
        bool plusFirst = a.Scale * b.Scale > 0;
        bool plusSecond = c.Scale > 0;
        string fused = (plusFirst, plusSecond) switch
        {
            (true, false) => "MultiplySubtract",
            (false, true) => "SubtractProduct",
            _ => "MultiplyAdd",
        };
        return Call(fused, a.Name, b.Name, c.Name) * (plusFirst || plusSecond ? 1 : -1);
    }
}
