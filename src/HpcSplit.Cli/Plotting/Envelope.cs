namespace HpcSplit.Cli;

/// <summary>Thins a curve of any length to the lowest and highest point of each pixel or so, which looks the same.</summary>
internal sealed class Envelope(long length)
{
    private const int Buckets = 1000;

    private readonly long _bucket = Math.Max(1, length / Buckets);
    private readonly List<double> _x = [], _y = [];
    private (long Index, double X, double Y) _low, _high;
    private long _count;

    public void Add(double x, double y)
    {
        bool first = _count % _bucket == 0;
        if (first || y < _low.Y || double.IsNaN(_low.Y))
            _low = (_count, x, y);
        if (first || y > _high.Y || double.IsNaN(_high.Y))
            _high = (_count, x, y);
        if (++_count % _bucket != 0 && _count != length)
            return;
        Keep(_low.Index < _high.Index ? _low : _high);
        if (_low.Index != _high.Index)
            Keep(_low.Index < _high.Index ? _high : _low);
    }

    public Curve ToCurve(string label) => new(label, _x, _y);

    private void Keep((long Index, double X, double Y) point)
    {
        _x.Add(point.X);
        _y.Add(point.Y);
    }
}
