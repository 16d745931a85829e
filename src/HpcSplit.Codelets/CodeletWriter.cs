namespace HpcSplit.Codelets;

/// <summary>
/// Writes the loops of the fused convolution. The engine's Codelet enum says what each one does. Most loops are one
/// butterfly and then one product: the processor overlaps iterations of that length, but runs a longer chain one layer at
/// a time. Scalar loads among the vector ones are slow, so inner loops have none, and a core's loops share one call.
/// </summary>
/// <remarks>In the code written, p is the butterfly's first leg, w its part of a table, and t its part of the kick.</remarks>
internal sealed partial class CodeletWriter
{
    private const string IfFetching = "if (typeof(TFetch) == typeof(On))";
    private const string Table = "loop->Table", JoinTable = "loop->JoinTable", Factors = "(double*)extra";

    // Up to here a butterfly, its twiddle and its constants fit in sixteen registers.
    private const int LargestRoomyRadix = 4;

    private readonly Listing _code = new();
    private readonly Butterfly _forward, _inverse;

    public CodeletWriter()
    {
        _forward = new Butterfly(_code, -1, j => Leg(j));
        _inverse = new Butterfly(_code, 1, j => Leg(j));
    }

    /// <summary>The kind and radix of each codelet written.</summary>
    public List<(string Kind, int Radix)> Written { get; } = [];

    /// <inheritdoc cref="Listing.Constants"/>
    public List<string> Constants => _code.Constants;

    public override string ToString() => _code.ToString();

    /// <summary>The codelets along the vectors of a line.</summary>
    public void Passes(int radix, bool withCore, bool withTurn)
    {
        string twiddles = $"{2 * (radix - 1)}";
        void Pass(string kind, int work, Action body) => Codelet(kind, radix, () => Loop(Table, twiddles, work, body));
        void Groups(string table, string tableStep, Action body) => GroupLoop(table, tableStep, $"{radix} * leg", radix, body);
        void Join() => _inverse.Transform(radix, LoadLeg, TwiddledIfOn(k => Leg(k)));
        void Core(string kind, string factorDoubles, Func<int, Wide> factor) => Codelet(kind, radix, () =>
        {
            void StoreProduct(int k, Wide z) => _code.Store(Leg(k), _code.Multiply(z, factor(k)));
            Groups(Factors, $"{radix} * {factorDoubles}", () => _forward.Transform(radix, LoadLeg, StoreProduct));
            Groups(JoinTable, twiddles, Join);
        });

        Pass("Forward", radix, () => _forward.Transform(radix, LoadLeg, TwiddledIfOn(k => Leg(k))));
        Codelet("Inverse", radix, () => Loop($"{Table} + index * loop->Blocks * {twiddles}", "0", radix, Join, twiddles));
        Codelet("LastInverse", radix, () => Groups(Table, twiddles, Join));
        Pass("InversePotential", radix, () => _inverse.Transform(radix, LoadLeg, (j, z) => _code.Store(Leg(j), Kicked(j, z))));
        if (!withCore)
            return;
        Core("Core", "2", k => _code.Broadcast($"w + {2 * k}"));
        Core("VectorCore", Vectors(1), k => _code.Load($"w + {Vectors(k)}"));
        if (!withTurn)
            return;
        Pass("Turn", 2 * radix, () =>
        {
            Wide[] psi = _inverse.Transform(radix, LoadLeg);
            _forward.Transform(radix, j => Kicked(j, psi[j]), (k, z) => _code.Store(Leg(k), Twiddled(k, z)));
        });
    }

    /// <summary>In bytes, so that an address's scale factor makes most multiples of the leg.</summary>
    private static string Leg(int index, string from = "p") => index == 0 ? from : $"(double*)((byte*){from} + {index} * legBytes)";

    /// <summary>The doubles that so many complex vectors take.</summary>
    private static string Vectors(int count) => $"({2 * count} * {Listing.Part})";

    private Wide LoadLeg(int index) => _code.Load(Leg(index));

    private Wide Twiddled(int k, Wide z) => k == 0 ? z : _code.Multiply(z, _code.Broadcast($"w + {2 * (k - 1)}"));

    private Action<int, Wide> TwiddledIfOn(Func<int, string> at) => (k, z) =>
    {
        _code.Line("if (typeof(TOption) == typeof(On)) {");
        _code.Store(at(k), Twiddled(k, z));
        _code.Line("} else {");
        _code.Store(at(k), z);
        _code.Line("}");
    };

    private Wide Kicked(int j, Wide z)
    {
        Wide factor = _code.Load(Leg(j, "t"));
        return _code.Multiply(_code.When(z, u => _code.OverDensity(u, factor)), factor);
    }

    private void Codelet(string kind, int radix, Action loops)
    {
        Written.Add((kind, radix));
        _code.ConstantsInMemory = radix > LargestRoomyRadix;
        _code.Line($"[MethodImpl(Hot.Path)] private static void {kind}{radix}<TOption, TFetch>(");
        _code.Line("Loop* loop, double* x, nint lines, nint index, nint extra, Prefetcher* ahead) {");
        _code.Line("nint leg = loop->Leg, legBytes = 8 * leg, count = loop->Count, stride = loop->Stride;");
        if (_code.ConstantsInMemory)
            _code.Line("V* constants = (V*)loop->Constants;");
        _code.Line("nint fetchStep = 0, fetchGap = 0; double* next = null;");
        _code.Line($"{IfFetching} {{ next = ahead->Next; fetchStep = ahead->Step; fetchGap = ahead->Gap; }}");
        loops();
        _code.Line($"{IfFetching} ahead->Reach(next); }}");
    }

    /// <summary>Butterflies a step apart, in each of some blocks or lines.</summary>
    private void Loop(string table, string tableStep, int work, Action body, string tableStride = "0") =>
        Nest(table, "lines * loop->Blocks", "loop->Step", tableStep, tableStride, work, body);

    /// <summary>Butterflies on consecutive groups of vectors in each line. The index counts leaves of the table.</summary>
    private void GroupLoop(string table, string tableStep, string step, int work, Action body) =>
        Nest($"{table} + index * count * ({tableStep})", "lines", step, tableStep, "0", work, body);

    private void Nest(string table, string repeats, string step, string tableStep, string tableStride, int work, Action body)
    {
        _code.Line($"{{ double* block = x, table = {table}; nint step = {step}, repeats = {repeats};");
        _code.Line("do { double* p = block, w = table; nint left = count;");
        _code.Line("do { double* t = p + extra;");
        Prefetch(work);
        body();
        _code.Line($"p += step; w += {tableStep}; }} while (--left != 0);");
        _code.Line($"block += stride; table += {tableStride}; }} while (--repeats > 0); }}");
    }

    /// <summary>One step of the prefetcher for every eight vectors that pass through a butterfly.</summary>
    private void Prefetch(int vectors)
    {
        for (; vectors > 0; vectors -= 8)
            _code.Line($"{IfFetching} {{ Prefetch(next); Prefetch(next + fetchGap); next += fetchStep; }}");
    }
}
