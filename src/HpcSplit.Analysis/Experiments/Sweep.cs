namespace HpcSplit.Analysis;

/// <summary>All combinations of the values of some keys, with the last key varying fastest. Each is a member. Immutable.</summary>
public sealed class Sweep
{
    /// <summary>The most members.</summary>
    public const int MaxMembers = 10_000_000;

    private readonly double[][] _values;

    /// <summary>A sweep over nothing, which has one member.</summary>
    public Sweep() : this([], [], 1) { }

    private Sweep(string[] keys, double[][] values, int count)
    {
        Keys = Array.AsReadOnly(keys);
        _values = values;
        Count = count;
    }

    /// <summary>The keys, from the slowest to the fastest.</summary>
    public IReadOnlyList<string> Keys { get; }

    /// <summary>The number of members.</summary>
    public int Count { get; }

    /// <summary>Adds a key that takes the given values.</summary>
    public Sweep Over(string key, IReadOnlyList<double> values)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(key);
        ArgumentNullException.ThrowIfNull(values);
        CheckCount(values.Count);
        if (Keys.Contains(key))
            throw new ArgumentException($"The sweep already has the key '{key}'.", nameof(key));
        if (!values.All(double.IsFinite))
            throw new ArgumentException($"The values of '{key}' must be finite.", nameof(values));
        return new Sweep([.. Keys, key], [.. _values, [.. values]], Count * values.Count);
    }

    /// <summary>Adds a key that takes equally spaced values, both ends included.</summary>
    public Sweep Over(string key, double from, double to, int count)
    {
        CheckCount(count);
        double[] values = new double[count];
        for (int k = 0; k < count; k++)
            values[k] = k == 0 ? from : k == count - 1 ? to : from + (to - from) * k / (count - 1);
        return Over(key, values);
    }

    /// <summary>The value that a key has in a member.</summary>
    public double Value(int member, string key)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(member);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(member, Count);
        int index = IndexOf(key);
        return index >= 0 ? Value(member, index) : throw new ArgumentException($"The sweep has no key '{key}'.", nameof(key));
    }

    /// <summary>
    /// Runs the members side by side, and gives their results in order, on the caller's thread. Each thread plans once. Before
    /// each member its propagator gets the member's values for the adjustable parameters that it has, and goes back to its
    /// first step. Only a few results are held at a time, and none depends on the number of threads.
    /// </summary>
    /// <param name="plan">Makes a propagator, which the sweep disposes.</param>
    /// <param name="run">Writes a member's initial state, advances it and returns what is to be kept. It runs on any thread.</param>
    /// <param name="threads">The most threads, the caller's included.</param>
    /// <param name="first">The member to start from, to continue a sweep that was stopped.</param>
    public IEnumerable<T> Run<T>(Func<Propagator> plan, Func<Propagator, int, T> run, int threads = 1, int first = 0)
    {
        ArgumentNullException.ThrowIfNull(plan);
        ArgumentNullException.ThrowIfNull(run);
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
        ArgumentOutOfRangeException.ThrowIfNegative(first);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(first, Count);
        return OrderedWork<T>.Results(Count - first, threads, () => new SharedPlan<T>(this, plan(), run, first));
    }

    internal int IndexOf(string key)
    {
        int index = Keys.Count - 1;
        while (index >= 0 && Keys[index] != key)
            index--;
        return index;
    }

    internal IReadOnlyList<double> ValuesOf(int key) => _values[key];

    /// <summary>The members from one value of a key to its next.</summary>
    internal int Stride(int key)
    {
        int stride = 1;
        for (int later = key + 1; later < _values.Length; later++)
            stride *= _values[later].Length;
        return stride;
    }

    /// <summary>Which of a key's values a member has.</summary>
    internal int Place(int member, int key) => member / Stride(key) % _values[key].Length;

    internal double Value(int member, int key) => _values[key][Place(member, key)];

    internal Dictionary<string, double> Values(int member)
    {
        Dictionary<string, double> values = new(Keys.Count);
        for (int key = 0; key < Keys.Count; key++)
            values[Keys[key]] = Value(member, key);
        return values;
    }

    private void CheckCount(int values)
    {
        if (values < 1)
            throw new ArgumentException("A key of a sweep needs at least one value.");
        if ((long)Count * values > MaxMembers)
            throw new ArgumentException($"This makes {(long)Count * values} members, and a sweep has at most {MaxMembers}.");
    }

    private sealed class SharedPlan<T>(Sweep sweep, Propagator propagator, Func<Propagator, int, T> run, int first) : IWorker<T>
    {
        private readonly double _step = propagator.Step;
        private readonly double _start = propagator.Time;

        public T Run(int index)
        {
            propagator.SetStep(_step, _start);
            propagator.SetParameters(sweep.Values(first + index));
            return run(propagator, first + index);
        }

        public void Dispose() => propagator.Dispose();
    }
}
