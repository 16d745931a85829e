namespace HpcSplit.Codelets;

// The codelets that work across the lanes of the vectors.
internal sealed partial class CodeletWriter
{
    /// <summary>The cores of a group of as many vectors as there are lanes.</summary>
    public void Lanes(int width)
    {
        string group = Vectors(width);
        string twiddles = Vectors(width - 1);
        string At(int i, string from = "p") => $"{from} + {Vectors(i)}";
        Wide Load(int i) => _code.Load(At(i));
        Wide Twiddle(int lane) => _code.Load(At(lane - 1, "w"));
        void Store(int i, Wide z) => _code.Store(At(i), z);
        void Groups(string table, string tableStep, Action body) => GroupLoop(table, tableStep, group, width, body);

        void IntoLanes() => Groups(Table, twiddles, () =>
        {
            Wide[] across = Transpose(_forward.Transform(width, Load));
            for (int lane = 0; lane < width; lane++)
                Store(lane, lane == 0 ? across[0] : _code.Multiply(across[lane], Twiddle(lane)));
        });

        // The last shuffles of the way back wait for the second loop, which evens out the lengths of the two.
        void OutOfLanes()
        {
            _code.SubtractsOnMultipliers = true;
            Groups(Table, twiddles, () =>
            {
                Wide[] along = SwapPairs(InverseAcross(width, Load, Twiddle));
                for (int i = 0; i < width; i++)
                    Store(i, along[i]);
            });
            _code.SubtractsOnMultipliers = false;
            Groups(JoinTable, $"{2 * (width - 1)}", () =>
            {
                var swapped = new Wide[width / 2][];
                Wide Swapped(int i)
                {
                    swapped[i / 2] ??= SwapLanes([Load(i & ~1), Load(i | 1)]);
                    return swapped[i / 2][i & 1];
                }
                _inverse.Transform(width, Swapped, TwiddledIfOn(k => At(k)));
            });
        }

        Codelet("LaneCore", width, () =>
        {
            void StoreProduct(int k, Wide z) => Store(k, _code.Multiply(z, _code.Load(At(k, "w"))));
            IntoLanes();
            Groups(Factors, group, () => _forward.Transform(width, Load, StoreProduct));
            OutOfLanes();
        });
        Codelet("LaneForward", width, () =>
        {
            IntoLanes();
            Groups(Table, "0", () => _forward.Transform(width, Load, Store));
        });
        Codelet("LaneBackward", width, OutOfLanes);
    }

    /// <summary>The moves between rows and their transposes.</summary>
    public void Transposes(int width)
    {
        Transposing("IntoColumns", width, fromRows: true, placed: false);
        Transposing("FromColumns", width, fromRows: false, placed: false);
        Transposing("IntoPlaces", width, fromRows: true, placed: true);
        Transposing("FromPlaces", width, fromRows: false, placed: true);
    }

    /// <summary>
    /// The core across the first few lanes alone. A ragged group cannot hold its own transpose, so it stays in registers
    /// throughout, its last vector repeated. Unused lanes come back as copies of the first.
    /// </summary>
    public void BareLanes(int width, int lanes)
    {
        Wide Row(string table, int i) => _code.Load($"{table} + {Vectors(i)}");
        Wide[] Forward(Wide[] across) =>
            _forward.Transform(lanes, lane => lane == 0 ? across[0] : _code.Multiply(across[lane], Row("w", lane - 1)));

        Bare("BareForward", width, lanes, Forward);
        Bare("BareBackward", width, lanes, spectrum => InverseAcross(lanes, q => spectrum[q], lane => Row("w", lane - 1)));
        Bare("BareCore", width, lanes, across =>
        {
            Wide[] spectrum = Forward(across);

            // If the JIT could tell that again is w, it would keep every twiddle live between its two uses, and spill.
            _code.Line("double* again = w + (lines >> 62);");
            return InverseAcross(lanes, q => _code.Multiply(spectrum[q], Row("k", q)), lane => Row("again", lane - 1));
        });
    }

    private void Bare(string kind, int width, int lanes, Func<Wide[], Wide[]> acrossLanes) => Codelet(kind, lanes, () =>
    {
        string twiddles = Vectors(lanes - 1);
        _code.Line($"double* table = {Table} + index * count * {twiddles}, factors = {Factors} + index * count * {Vectors(lanes)};");
        _code.Line("for (nint rows = loop->Blocks; lines > 0; lines -= rows, x += rows * stride) {");
        _code.Line($"for (double* p = x, w = table, k = factors, last = x + Math.Min(lines, rows) * leg - {Vectors(1)}; p <= last;");
        _code.Line($"p += {Vectors(width)}, k += {Vectors(lanes)}, w += {twiddles}) {{");
        Prefetch(3 * width);
        for (int i = 0; i < width; i++)
            _code.Line($"double* p{i} = p + {Vectors(i)}; if (p{i} > last) p{i} = last;");
        Wide[] across = acrossLanes(Transpose([.. Enumerable.Range(0, width).Select(i => _code.Load($"p{i}"))]));
        Wide[] along = Transpose([.. across, .. Enumerable.Repeat(across[0], width - lanes)]);

        // Downwards, so that the true last vector overwrites its repeats.
        for (int i = width - 1; i >= 0; i--)
            _code.Store($"p{i}", along[i]);
        _code.Line("} }");
    });

    /// <summary>Missing rows repeat the last one.</summary>
    private void Transposing(string kind, int width, bool fromRows, bool placed) => Codelet(kind, width, () =>
    {
        string InRows(int i) => i == 0 ? "p" : $"p + gap{i}";
        string InColumns(int i) => placed ? $"columns + places[{i}]" : $"columns + {Vectors(i)}";
        Wide Signed(int i, Wide z) => placed && i % 2 == 1 ? _code.When(z, odd => odd * -1) : z;

        _code.Line($"for (double* columns = {Factors}; lines > 0; lines -= {width}, x += {width} * stride) {{");
        for (int i = 1; i < width; i++)
            _code.Line($"nint gap{i} = Math.Min({i}, lines - 1) * stride;");
        _code.Line($"nint* places = (nint*){Table};");
        string advance = placed ? $"places += {width}" : $"columns += {Vectors(width)}";
        _code.Line($"for (double* p = x, end = x + count * {Vectors(1)}; p < end; p += {Vectors(1)}, {advance}) {{");
        Prefetch(width);
        Wide Load(int i) => fromRows ? _code.Load(InRows(i)) : Signed(i, _code.Load(InColumns(i)));
        Wide[] transposed = Transpose([.. Enumerable.Range(0, width).Select(Load)]);
        for (int i = 0; i < width; i++)
        {
            if (fromRows)
                _code.Store(InColumns(i), Signed(i, transposed[i]));
            else
                _code.Store(InRows(i), transposed[i]);
        }
        _code.Line(placed ? $"}} columns += count * {Vectors(width)}; }}" : "} }");
    });

    private Wide[] InverseAcross(int lanes, Func<int, Wide> input, Func<int, Wide> twiddle)
    {
        var output = new Wide[lanes];
        _inverse.Transform(lanes, input, (lane, z) => output[lane] = lane == 0 ? z : _code.Multiply(z, twiddle(lane).Conjugate));
        return output;
    }

    private Wide[] Transpose(Wide[] rows) => SwapLanes(SwapPairs(rows));

    /// <summary>The last round of a transpose, between neighbouring rows.</summary>
    private Wide[] SwapLanes(Wide[] rows) => Shuffle(rows, 1, 2);

    private Wide[] SwapPairs(Wide[] rows) => Shuffle(rows, 2, rows.Length);

    private Wide[] Shuffle(Wide[] rows, int firstDistance, int endDistance)
    {
        string[] Part(Func<Wide, Real> part)
        {
            string[] names = [.. rows.Select(z => _code.Value(part(z)))];
            for (int distance = firstDistance; distance < endDistance; distance *= 2)
            {
                foreach (int i in Enumerable.Range(0, names.Length).Where(i => (i & distance) == 0))
                {
                    string first = names[i];
                    string second = names[i + distance];
                    names[i] = _code.Call($"Low{distance}", first, second).Name;
                    names[i + distance] = _code.Call($"High{distance}", first, second).Name;
                }
            }
            return names;
        }

        return [.. Part(z => z.Re).Zip(Part(z => z.Im), (re, im) => new Wide(new Real(re), new Real(im)))];
    }
}
