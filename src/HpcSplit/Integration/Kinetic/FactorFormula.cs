using System.Runtime.CompilerServices;
using HpcSplit.Backends;
using HpcSplit.Fields;
using HpcSplit.Grids;
using HpcSplit.Simd;

namespace HpcSplit.Integration;

/// <summary>Fills tables of factors with functions of a·f + b·g, for two fields on each level. It allocates nothing.</summary>
internal sealed unsafe class FactorFormula(Sampler[] f, Sampler[] g, Kernels kernels) : IFactorSource
{
    private Complex _a;
    private Complex _b;
    private bool _exponential;
    private Func<double, double>? _function;

    public void FillExponentials(FactorTable table, Complex a, Complex b) => Fill(table, a, b, exponential: true, null);

    public void FillSums(FactorTable table, double a, double b) => Fill(table, a, b, exponential: false, null);

    /// <summary>With a function of f + g, which is called from every worker.</summary>
    public void Fill(FactorTable table, Func<double, double> function) => Fill(table, 1, 1, exponential: false, function);

    [MethodImpl(Hot.Path)]
    public void Write(Block factors, in Stretch stretch, int level, double scale, int worker)
    {
        Block first = f[level].Read(stretch, worker);
        Block second = g[level].Read(stretch, worker);
        if (_exponential)
        {
            kernels.Exponentiate(factors, stretch.Count, _a, first, _b, second, scale);
            return;
        }
        double weight = _function is null ? scale : 1;
        kernels.Widen(factors, stretch.Count, _a.Real * weight, first, _b.Real * weight, second);
        for (int vector = 0; vector < stretch.Count && _function is not null; vector++)
        {
            var values = new Numbers(factors.At(vector), kernels.IsSingle);
            for (int lane = 0; lane < kernels.Width; lane++)
                values[lane] = scale * _function(values[lane]);
        }
    }

    private void Fill(FactorTable table, Complex a, Complex b, bool exponential, Func<double, double>? function)
    {
        _a = a;
        _b = b;
        _exponential = exponential;
        _function = function;
        table.Fill(this);
    }
}
