namespace HpcSplit.Architecture.Tests;

// All but the first close a deliberate cycle between the folders Upper and Lower, each in another way.
internal static class Innocent
{
    public static int Value() => Environment.TickCount;
}

internal static class ByCall
{
    public static int Value() => Top.Value();
}

internal static class ByField
{
#pragma warning disable CS0649 // Only its type matters, and creating one would add a second way back.
    public static readonly Top Value;
#pragma warning restore CS0649
}

internal static class ByArray
{
    public static int Count(Top[] values) => values.Length;
}

internal static class ByTypeArgument
{
    public static object Value() => new List<Top>();
}

internal static class ByLambda
{
    public static Func<int> Value(int offset) => () => offset + Top.Value();
}

internal static class ByLocalFunction
{
    public static int Value()
    {
        return Inner();

        static int Inner() => Top.Value();
    }
}

internal static class ByIterator
{
    public static IEnumerable<int> Values()
    {
        yield return Top.Value();
    }
}

internal static class ByNestedType
{
    public static class Inner
    {
        public static int Value() => Top.Value();
    }
}
